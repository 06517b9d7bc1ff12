import { Directive, type TemplateRef, input } from '@angular/core';
import type { AuthRole } from '../access/auth-types';
import type { Rule } from '../access/rule';
import { showWhen } from './show-when';

/**
 * Shows its content while the user's roles meet a rule.
 *
 * @example
 * ```html
 * <button *hasRole="'admin'; else readOnly">Edit</button>
 * ```
 */
@Directive({ selector: '[hasRole]' })
export class HasRole {
  readonly hasRole = input.required<Rule<AuthRole>>();
  readonly hasRoleElse = input<TemplateRef<unknown> | null>();

  constructor() {
    showWhen((auth) => auth.hasRole(this.hasRole()), this.hasRoleElse);
  }
}
