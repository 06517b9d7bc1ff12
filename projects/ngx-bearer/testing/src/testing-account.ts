import { Injectable, inject } from '@angular/core';
import type { AuthError, Wire } from 'ngx-bearer';
import type { AccountOutcome, AccountStandIn, TotpFacts } from 'ngx-bearer/account';
import { TestingAuthService } from './testing-auth-service';
import { wrongCode } from './testing-reply';
import { TestingStepUp } from './testing-step-up';

/** A call of `injectAccount`, `injectTotp` or `injectPasskeys`. */
export interface SentAccountCall {
  /** Such as `signUp`, `totp.begin` or `passkeys.add`. */
  name: string;
  fields: Wire;
}

const TOTP_KEY = 'JBSWY3DPEHPK3PXP';
const TOTP_CODE = '123456';
const ONLY_READS = ['totp.load', 'passkeys.list', 'passkeys.prove'];
const OPENS_PROMPT = ['passkeys.signIn', 'passkeys.prove', 'passkeys.add'];

/** A backend's account, with no HTTP. */
@Injectable()
export class TestingAccount implements AccountStandIn {
  readonly #auth = inject(TestingAuthService);
  readonly #stepUp = inject(TestingStepUp);
  #made = 0;
  readonly calls: SentAccountCall[] = [];
  /** Each is for the next call. */
  failure?: AuthError;
  outcome?: AccountOutcome;
  closesPrompt = false;
  hasAuthenticator = false;
  passkeys: { id: string; name: string }[] = [];

  async answer(name: string, fields: Wire): Promise<Wire> {
    this.calls.push({ name, fields });
    if (!ONLY_READS.includes(name)) await this.#stepUp.pass();
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
    if (OPENS_PROMPT.includes(name) && this.closesPrompt) {
      this.closesPrompt = false;
      return false;
    }
    if (name.startsWith('totp.')) return this.#totp(name, fields);
    return name.startsWith('passkeys.') ? this.#passkey(name, fields) : this.#account(name, fields);
  }

  async #account(name: string, fields: Wire): Promise<AccountOutcome> {
    const signsIn = name === 'signUp' || name === 'answer' || !!this.#auth.wantedCode;
    const usual = name === 'resendVerification' ? 'confirm-email' : 'done';
    const outcome = this.outcome ?? (signsIn ? 'signed-in' : usual);
    this.outcome = undefined;
    if (outcome === 'signed-in') await this.#auth.login(fields);
    return outcome;
  }

  #totp(name: string, { code }: Wire): TotpFacts {
    if (name === 'totp.begin') return { isOn: this.hasAuthenticator, key: TOTP_KEY };
    if (name === 'totp.load') return { isOn: this.hasAuthenticator };
    if (name === 'totp.confirm' && code !== TOTP_CODE) throw wrongCode();
    this.hasAuthenticator = name !== 'totp.turnOff';
    return {
      isOn: this.hasAuthenticator,
      recoveryCodes: [1, 2].map(() => `recovery-${++this.#made}`),
    };
  }

  async #passkey(name: string, fields: Wire): Promise<unknown> {
    if (name === 'passkeys.list') return [...this.passkeys];
    if (name === 'passkeys.signIn') await this.#auth.login({ passkey: true }, fields);
    if (name === 'passkeys.add')
      this.passkeys.push({ id: `added-${++this.#made}`, name: fields.name });
    if (name === 'passkeys.remove')
      this.passkeys = this.passkeys.filter(({ id }) => id !== fields.id);
    return true;
  }
}
