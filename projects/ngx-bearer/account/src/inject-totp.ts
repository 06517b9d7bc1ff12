import {
  DOCUMENT,
  type Signal,
  assertInInjectionContext,
  computed,
  inject,
  signal,
  DestroyRef,
} from '@angular/core';
import { AuthError, AuthService, type Wire } from 'ngx-bearer';
import type { Account } from './account';
import type { AccountContract, TotpFacts } from './account-contract';
import { sendAndRead } from './account-request';
import { CallForm } from './call-form';
import { injectAccountContract } from './provide-account';

/** The state of a user's authenticator app. Each command resolves with true if it succeeds, and never rejects. */
export interface Totp extends Pick<Account, 'busy' | 'error' | 'fieldErrors'> {
  /** `null` until the server has said. */
  readonly isOn: Signal<boolean | null>;
  /** Set between `begin` and `confirm`. `uri` is the `otpauth` address, for a QR code. */
  readonly secret: Signal<{ key: string; uri: string } | null>;
  /** `null` while the factor is off, and where the server does not show them again. */
  readonly recoveryCodes: Signal<readonly string[] | null>;
  /** Asks the server whether the factor is on. */
  load(): Promise<boolean>;
  /** Gets a new `secret`. */
  begin(fields?: object): Promise<boolean>;
  /** Takes `{ code }`. A wrong one keeps the secret. */
  confirm(fields: object): Promise<boolean>;
  /** Turns the factor off. */
  turnOff(fields?: object): Promise<boolean>;
  /** Replaces the recovery codes. */
  newRecoveryCodes(fields?: object): Promise<boolean>;
}

type Name = keyof NonNullable<AccountContract['totp']>;

/** What a success of each call means, whatever its reply says. */
const IMPLIED: Partial<Record<Name, TotpFacts>> = {
  confirm: { isOn: true },
  turnOff: { isOn: false, key: undefined, uri: undefined, recoveryCodes: undefined },
};

/** Sets up and turns off the signed-in user's authenticator app. Call it in an injection context. */
export function injectTotp(): Totp {
  if (ngDevMode) assertInInjectionContext(injectTotp);
  const contract = injectAccountContract().totp;
  const auth = inject(AuthService);
  const { hostname } = inject(DOCUMENT).location;
  const form = new CallForm();
  const facts = signal<TotpFacts>({});

  // The codes outlast a session that the server ends, since some do so just after the set-up.
  let owner = auth.userId();
  const listening = auth.events$.subscribe((event) => {
    const hasLeft = event.type === 'signed-out' && ['logout', 'idle'].includes(event.reason);
    if (hasLeft || (event.type === 'signed-in' && (!owner || auth.userId() !== owner)))
      facts.set({});
  });
  inject(DestroyRef).onDestroy(() => listening.unsubscribe());

  const ask = async (name: Name, fields: object): Promise<Wire> => {
    if (form.standIn) return form.standIn.answer(`totp.${name}`, fields);
    const method = name === 'load' ? 'GET' : 'POST';
    const request = {
      authorized: true,
      ...form.requestOf(`totp.${name}`, contract?.[name], fields, method),
    };
    return sendAndRead(request, form.calls);
  };
  const run = (name: Name, fields: object = {}): Promise<boolean> =>
    form.steps.run(async () => {
      const asker = auth.userId();
      const news = factsIn(await ask(name, fields));
      if (name === 'begin' && !news.isOn && !news.key && !news.uri)
        throw new AuthError(
          'bad-reply',
          ngDevMode && 'totp.begin gave no key or uri. Give it a read().',
        );
      owner = asker;
      const lastSecret = name === 'begin' && { key: undefined, uri: undefined };
      facts.update((known) => ({ ...known, ...lastSecret, ...news, ...IMPLIED[name] }));
    });

  return {
    busy: form.steps.busy,
    error: form.steps.error,
    fieldErrors: form.fieldErrors,
    isOn: computed(() => facts().isOn ?? null),
    secret: computed(() => secretOf(facts(), hostname, auth.user())),
    recoveryCodes: computed(() => (facts().isOn && facts().recoveryCodes) || null),
    load: () => run('load'),
    begin: (fields) => run('begin', fields),
    confirm: (fields: Wire) => run('confirm', { ...fields, code: digitsOf(fields.code) }),
    turnOff: (fields) => run('turnOff', fields),
    newRecoveryCodes: (fields) => run('newRecoveryCodes', fields),
  };
}

function factsIn(body: Wire): TotpFacts {
  const names = ['isOn', 'key', 'uri', 'recoveryCodes'].filter((name) => body?.[name] != null);
  return Object.fromEntries(names.map((name) => [name, body[name]]));
}

/** Either of the key and the address gives the other. */
function secretOf(
  { isOn, key, uri }: TotpFacts,
  host: string,
  user: Wire,
): ReturnType<Totp['secret']> {
  if (isOn) return null;
  if (uri) return { uri, key: key ?? /[?&]secret=([^&]*)/.exec(uri)?.[1] ?? '' };
  if (!key) return null;
  const [issuer, name, secret] = [
    host,
    user?.email ?? user?.username ?? user?.name ?? 'user',
    key.replace(/\s/g, ''),
  ].map(encodeURIComponent);
  return { key, uri: `otpauth://totp/${issuer}:${name}?secret=${secret}&issuer=${issuer}` };
}

function digitsOf(code: unknown): string {
  return `${code ?? ''}`.normalize('NFKC').replace(/[\s\p{Pd}]/gu, '');
}
