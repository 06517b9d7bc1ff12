import { type Signal, computed, inject, signal } from '@angular/core';
import { type Wire, injectAuthCalls, injectStepForm } from 'ngx-bearer';
import type { AccountCall, AccountRequest } from './account-contract';
import { requestOf } from './account-request';
import { type FieldErrors, fieldErrorsOf, withFormNames } from './field-errors';
import { AccountStandIn } from './stand-in';

/** What the account's forms have in common. Make it in an injection context. */
export class CallForm {
  readonly steps = injectStepForm();
  readonly calls = injectAuthCalls();
  readonly standIn = inject(AccountStandIn, { optional: true });
  readonly #fieldOf = signal<AccountRequest['fieldOf']>(undefined);

  readonly fieldErrors: Signal<FieldErrors> = computed(() => {
    const error = this.steps.error();
    if (error?.code !== 'rejected') return {};
    return withFormNames(fieldErrorsOf(error), error, this.#fieldOf());
  });

  /** Makes a request, whose names then hold for the field errors. */
  requestOf<Result>(
    name: string,
    call: AccountCall<Result> | undefined,
    fields: Wire,
    method?: string,
  ): AccountRequest<Result> {
    const request = requestOf(name, call, fields, method);
    this.#fieldOf.set(request.fieldOf);
    return request;
  }
}
