import { DestroyRef, assertInInjectionContext, inject, signal, untracked } from '@angular/core';
import { AuthError, AuthService, type SignInOptions, type StepState, type Wire } from 'ngx-bearer';
import { AccountStandIn } from 'ngx-bearer/account';
import { type PasskeyCalls, realCalls, standInCalls } from './passkey-calls';
import { PASSKEY_CONTRACT, type Passkey, type PasskeyContract } from './passkey-contract';
import type { Passkeys } from './passkeys';

/**
 * Signs in with a passkey, and lists, adds and removes the user's. Call it in an injection context.
 *
 * @param contract - Takes the place of `providePasskeys`, so that a lazy page needs no provider.
 */
export function injectPasskeys(contract?: PasskeyContract): Passkeys {
  if (ngDevMode) assertInInjectionContext(injectPasskeys);
  const standIn = inject(AccountStandIn, { optional: true });
  return new PasskeyForm(
    standIn ? standInCalls(standIn) : realCalls(contract ?? inject(PASSKEY_CONTRACT)),
  );
}

class PasskeyForm implements Passkeys {
  readonly #auth = inject(AuthService);
  readonly #calls: PasskeyCalls;
  readonly #busy = signal(false);
  readonly #error = signal<AuthError | null>(null);
  readonly #list = signal<readonly Passkey[] | null>(null);
  /** The id of the user whose list it is. */
  #owner: string | null = null;
  #offer?: AbortController;

  readonly isSupported: boolean;
  readonly busy = this.#busy.asReadonly();
  readonly error = this.#error.asReadonly();
  readonly list = this.#list.asReadonly();

  constructor(calls: PasskeyCalls) {
    this.#calls = calls;
    this.isSupported = calls.isSupported;
    const listening = this.#auth.events$.subscribe(({ type }) => {
      // A locked page reports its user's return as a refresh.
      if (type === 'signed-in' || type === 'refreshed') this.#offer?.abort();
      const mayBeAnother = !this.#owner || this.#owner !== this.#auth.userId();
      if ((type === 'signed-in' || type === 'signed-out') && mayBeAnother) this.#list.set(null);
    });
    inject(DestroyRef).onDestroy(() => {
      listening.unsubscribe();
      this.#offer?.abort();
    });
  }

  async signIn({
    autofill,
    ...options
  }: SignInOptions & { autofill?: boolean } = {}): Promise<boolean> {
    if (!autofill) return this.#run(() => this.#calls.signIn(options));
    this.#offer?.abort();
    const { signal: ended } = (this.#offer = new AbortController());
    const credential: Wire = await this.#calls.offer(ended).catch(() => undefined);
    return (
      !!credential && !ended.aborted && this.#run(() => this.#calls.signIn(options, credential))
    );
  }

  answer(form: Pick<StepState, 'step' | 'answer'>): Promise<boolean> {
    return this.#try(async () => {
      const step = untracked(form.step);
      const passkey: Wire = step && (await this.#calls.prove(step));
      return !!passkey && form.answer({ passkey });
    });
  }

  load(): Promise<boolean> {
    return this.#run(async () => {
      this.#list.set(await this.#calls.list());
      this.#owner = this.#auth.userId();
      return true;
    });
  }

  add(fields: { name: string }): Promise<boolean> {
    return this.#change(() => this.#calls.add(fields));
  }

  remove(id: string): Promise<boolean> {
    return this.#change(() => this.#calls.remove(id));
  }

  /** The change is made, whether or not the list that shows it can be had now. */
  #change(call: () => Promise<boolean>): Promise<boolean> {
    return this.#run(async () => {
      const isChanged = await call();
      const known = untracked(this.list);
      if (isChanged && known) this.#list.set(await this.#calls.list().catch(() => known));
      return isChanged;
    });
  }

  async #run(call: () => Promise<boolean>): Promise<boolean> {
    if (untracked(this.busy)) return false;
    this.#busy.set(true);
    return this.#try(call).finally(() => this.#busy.set(false));
  }

  async #try(call: () => Promise<boolean>): Promise<boolean> {
    this.#error.set(null);
    try {
      return await call();
    } catch (cause) {
      const error =
        cause instanceof AuthError
          ? cause
          : new AuthError('bad-reply', ngDevMode && 'A function of the contract threw.', { cause });
      if (ngDevMode && error.code === 'bad-reply') console.warn(`ngx-bearer: ${error.message}`);
      this.#error.set(error);
      return false;
    }
  }
}
