import { Directive, type InputSignal, type TemplateRef, input } from '@angular/core';
import type { AuthPermission, Rule } from '../../core';
import { showWhen } from './show-when';

/**
 * Shows its content while the user's permissions meet a rule.
 *
 * @example
 * ```html
 * <button *hasPermission="'posts.write'; else readOnly">Edit</button>
 * ```
 */
@Directive({ selector: '[hasPermission]' })
export class HasPermission {
  // Annotated, or the published types would have `string` in place of the app's names.
  readonly hasPermission: InputSignal<Rule<AuthPermission>> =
    input.required<Rule<AuthPermission>>();
  readonly hasPermissionElse = input<TemplateRef<unknown> | null>();

  constructor() {
    showWhen((auth) => auth.hasPermission(this.hasPermission()), this.hasPermissionElse);
  }
}
