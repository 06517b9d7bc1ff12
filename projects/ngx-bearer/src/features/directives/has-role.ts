import { Directive, type InputSignal, type TemplateRef, input } from '@angular/core';
import type { AuthRole, Rule } from '../../core';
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
  // Annotated, or the published types would have `string` in place of the app's names.
  readonly hasRole: InputSignal<Rule<AuthRole>> = input.required<Rule<AuthRole>>();
  readonly hasRoleElse = input<TemplateRef<unknown> | null>();

  constructor() {
    showWhen((auth) => auth.hasRole(this.hasRole()), this.hasRoleElse);
  }
}
