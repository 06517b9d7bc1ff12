import { isPlatformBrowser } from '@angular/common';
import { PLATFORM_ID, assertInInjectionContext, inject, signal, untracked } from '@angular/core';
import {
  type AnswerOptions,
  type AuthError,
  type AuthRequest,
  AuthService,
  type Reply,
  type SignInOptions,
} from 'ngx-bearer';
import type { Account } from './account';
import type { AccountContract, AccountOutcome, AccountRequest } from './account-contract';
import { readAnswer } from './account-request';
import { CallForm } from './call-form';
import { MailedLink } from './mailed-link';
import { injectAccountContract } from './provide-account';

type Name = Exclude<keyof AccountContract, 'totp'>;

/**
 * The state of one form for a sign-up, a mailed link or a password. Call it in an injection context.
 *
 * @example
 * ```ts
 * protected readonly account = injectAccount();
 * // account.signUp({ email, password }), and then show account.outcome() or account.fieldErrors()
 * ```
 */
export function injectAccount(): Account {
  if (ngDevMode) assertInInjectionContext(injectAccount);
  return new AccountForm();
}

class AccountForm implements Account {
  readonly #isInBrowser = isPlatformBrowser(inject(PLATFORM_ID));
  readonly #contract = injectAccountContract();
  readonly #auth = inject(AuthService);
  readonly #form = new CallForm();
  readonly #link = new MailedLink();
  readonly #outcome = signal<AccountOutcome | null>(null);

  readonly busy = this.#form.steps.busy;
  readonly error = this.#form.steps.error;
  readonly step = this.#form.steps.step;
  readonly fieldErrors = this.#form.fieldErrors;
  readonly outcome = this.#outcome.asReadonly();

  signUp(fields: object, options?: SignInOptions): Promise<boolean> {
    return this.#run('signUp', fields, options);
  }

  async verifyEmail(fields: object = {}): Promise<boolean> {
    const kept = !Object.keys(fields).length && !untracked(this.busy) && this.#link.keptOutcome;
    if (kept) this.#outcome.set(kept);
    return !!kept || this.#runWithLink('verifyEmail', fields);
  }

  resendVerification(fields: object = {}): Promise<boolean> {
    return this.#run('resendVerification', fields);
  }

  forgotPassword(fields: object): Promise<boolean> {
    return this.#run('forgotPassword', fields);
  }

  resetPassword(fields: object): Promise<boolean> {
    return this.#runWithLink('resetPassword', fields);
  }

  changePassword(fields: object): Promise<boolean> {
    return this.#run('changePassword', fields);
  }

  answer(fields: object): Promise<boolean> {
    return this.#form.steps.answer(fields);
  }

  cancel(): void {
    this.#form.steps.cancel();
  }

  #runWithLink(name: Name, fields: object): Promise<boolean> {
    const { values } = this.#link;
    for (const value of Object.values(values)) this.#form.calls.keepSecret(value);
    return this.#run(name, { ...values, ...fields }, {}, this.#link.beforeUse());
  }

  async #run(
    name: Name,
    fields: object,
    options: SignInOptions = {},
    spendLink?: (outcome: AccountOutcome) => void,
  ): Promise<boolean> {
    if (!this.#isInBrowser) return false;
    const { steps, standIn } = this.#form;
    const makeRequest = (): AccountRequest =>
      this.#form.requestOf(name, this.#contract[name], fields);
    const optionsFor = (request: AccountRequest): AnswerOptions => ({
      remember: options.remember ?? request.remember,
      credentials: request.form ?? request.body,
    });
    const finish = (outcome: AccountOutcome): void => {
      this.#outcome.set(outcome);
      spendLink?.(outcome);
    };

    const call = async (): Promise<void> => {
      this.#outcome.set(null);
      if (standIn) return finish(await standIn.answer(name, fields));
      const request = makeRequest();
      finish(await this.#perform(name, request, optionsFor(request)));
    };
    const sendAnswer = async (answer: AuthRequest, cancelled: AbortSignal): Promise<void> => {
      if (standIn) return finish(await standIn.answer('answer', answer.body));
      const withFirst = { ...optionsFor(makeRequest()), cancelled };
      finish(await this.#perform(name, { ...answer, maySignIn: true }, withFirst));
    };
    return steps.run(call, sendAnswer);
  }

  async #perform(
    name: Name,
    request: AccountRequest,
    options: AnswerOptions,
  ): Promise<AccountOutcome> {
    const remember = options.remember ?? this.#form.calls.isRemembered();
    const sent = await this.#send(name, request, options).catch((error: AuthError) => error);
    const isRefused = sent instanceof Error;
    try {
      const { reply, said } = await readAnswer(
        request,
        isRefused ? sent : sent.reply,
        this.#form.calls,
      );
      const isSignedIn =
        (!isRefused && sent.isSignedIn) || (await this.#loginAfter(request, reply, remember));
      if (name === 'verifyEmail' && !isSignedIn)
        await this.#auth.reloadUser().catch(() => undefined);
      const usual = name === 'resendVerification' ? 'confirm-email' : 'done';
      return said ?? (isSignedIn ? 'signed-in' : usual);
    } catch (error) {
      const { step } = error as AuthError;
      if (step?.kind === 'verify-email' && !step.answer) return 'confirm-email';
      throw error;
    }
  }

  async #send(
    name: Name,
    request: AccountRequest,
    options: AnswerOptions,
  ): Promise<{ reply: Reply; isSignedIn: boolean }> {
    const { calls } = this.#form;
    if (request.maySignIn ?? name === 'signUp') {
      return calls.loginIfPossible({ authorized: name === 'changePassword', ...request }, options);
    }
    const isUpdate = name === 'changePassword' && request.authorized !== false;
    return {
      reply: await (isUpdate ? this.#update(request) : calls.send(request)),
      isSignedIn: false,
    };
  }

  /** A 401 may be about the password. Only `invalid_token` says that the server never looked at it. */
  async #update(request: AccountRequest): Promise<Reply> {
    const auth = this.#auth;
    const [userId, refused] = [untracked(auth.userId), untracked(auth.accessToken)];
    try {
      return await auth.updateWith(request);
    } catch (error) {
      const challenge = (error as AuthError).reply?.headers.get('WWW-Authenticate');
      if (!refused || !userId || !challenge?.includes('invalid_token')) throw error;
      const renewed = await auth.getAccessToken({ refused });
      if (!renewed || untracked(auth.userId) !== userId) throw error;
      return auth.updateWith(request);
    }
  }

  async #loginAfter(
    { loginAfter }: AccountRequest,
    reply: Reply,
    remember?: boolean,
  ): Promise<boolean> {
    if (!loginAfter) return false;
    try {
      await this.#auth.login(loginAfter(reply), { remember });
      return true;
    } catch {
      return false;
    }
  }
}
