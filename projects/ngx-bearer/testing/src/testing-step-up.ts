import { Injectable } from '@angular/core';
import {
  AuthError,
  type LoginStep,
  type StepUpQuestion,
  type Wire,
  injectStepForm,
} from 'ngx-bearer';
import { replyWith, wrongField } from './testing-reply';

/** Holds the next call of the kit's, until the question is answered. */
@Injectable()
export class TestingStepUp implements StepUpQuestion {
  readonly #form = injectStepForm();
  #giveUp?: () => void;
  /** The password or the code that the next call demands. */
  demand?: { secret: string; methods: readonly string[] };

  readonly busy = this.#form.busy;
  readonly error = this.#form.error;
  readonly step = this.#form.step;

  /** Resolves once a call may go on. */
  async pass(): Promise<void> {
    if (!this.demand) return;
    const { secret, methods } = this.demand;
    this.demand = undefined;
    const step: LoginStep = {
      kind: 'confirm',
      methods,
      answer: (body) => ({ url: '/auth/confirm', body }),
    };
    const demanded = (): AuthError => new AuthError('rejected', null, { reply: replyWith(403) });

    return new Promise((resolve, reject) => {
      this.#giveUp = () => reject(demanded());
      const check = async ({ body }: { body?: Wire }): Promise<void> => {
        const isRight =
          body.passkey || (body.password ?? body.code ?? body.recoveryCode) === secret;
        if (!isRight) throw wrongField('password', 'That is not right.');
        resolve();
      };
      void this.#form.run(() => Promise.reject(Object.assign(demanded(), { step })), check);
    });
  }

  answer(fields: object): Promise<boolean> {
    return this.#form.answer(fields);
  }

  cancel(): void {
    this.#form.cancel();
    this.#giveUp?.();
  }
}
