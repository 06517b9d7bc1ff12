import type { AbstractControl, ValidatorFn } from '@angular/forms';
import type { FieldErrors } from './field-errors';

/** For each form, what takes its messages away again. */
const removers = /* @__PURE__ */ new WeakMap<AbstractControl, (() => void)[]>();

/**
 * Puts each message under its control's error key `server`, until that control is edited. They take
 * the place of the last call's, and outlast `disable()` and `enable()`.
 *
 * @returns The messages that have no control.
 */
export function showFieldErrors(form: AbstractControl, errors: FieldErrors): readonly string[] {
  for (const remove of removers.get(form) ?? []) remove();
  const shown: (() => void)[] = [];
  removers.set(form, shown);
  return Object.entries(errors).flatMap(([name, messages]) => {
    const control = form.get(name);
    if (control) shown.push(showOn(control, messages));
    return control ? [] : messages;
  });
}

/** By a validator, since Angular drops what `setErrors` has set whenever it validates. */
function showOn(control: AbstractControl, server: readonly string[]): () => void {
  const refused = JSON.stringify(control.getRawValue());
  let isEdited = false;
  const validator: ValidatorFn = () => {
    isEdited ||= JSON.stringify(control.getRawValue()) !== refused;
    return isEdited ? null : { server };
  };
  control.addValidators(validator);
  control.markAsTouched();
  control.updateValueAndValidity();
  return () => {
    control.removeValidators(validator);
    control.updateValueAndValidity();
  };
}
