import { isPlatformBrowser } from '@angular/common';
import { PLATFORM_ID, inject } from '@angular/core';
import { browserSupportsWebAuthn, browserSupportsWebAuthnAutofill } from '@simplewebauthn/browser';
import { AuthService, type LoginStep, type SignInOptions, type Wire } from 'ngx-bearer';
import { type AccountStandIn, injectAccountCall } from 'ngx-bearer/account';
import { createPasskey, holdOffers, offerInField, usePasskey } from './ceremony';
import type { Passkey, PasskeyContract } from './passkey-contract';

/** The browser's part and the server's of each command. False, or no credential: the prompt was closed. */
export interface PasskeyCalls {
  isSupported: boolean;
  offer(ended: AbortSignal): Promise<Wire>;
  signIn(options: SignInOptions, offered?: Wire): Promise<boolean>;
  prove(step: LoginStep): Promise<Wire>;
  list(): Promise<Passkey[]>;
  add(fields: Wire): Promise<boolean>;
  remove(id: string): Promise<boolean>;
}

/** Call it in an injection context. */
export function realCalls(contract: PasskeyContract): PasskeyCalls {
  const auth = inject(AuthService);
  const send = injectAccountCall();
  const isSupported = isPlatformBrowser(inject(PLATFORM_ID)) && browserSupportsWebAuthn();
  const loginOptions = (): Promise<Wire> =>
    send(contract.loginOptions, {}, { name: 'loginOptions' });

  const signIn = async (options: SignInOptions, offered?: Wire): Promise<boolean> => {
    const credential: Wire = offered ?? (await usePasskey(await loginOptions()));
    if (credential) await auth.loginWith(contract.login(credential), options);
    return !!credential;
  };
  const prove = async (step: LoginStep): Promise<Wire> => {
    const call = contract.stepOptions && (() => contract.stepOptions?.(step) as Wire);
    return usePasskey(
      await send(call, {}, { name: 'stepOptions', authorized: step.kind === 'confirm' }),
    );
  };
  const add = async (fields: Wire): Promise<boolean> => {
    const options: Wire = await send(contract.addOptions, fields, {
      name: 'addOptions',
      authorized: true,
    });
    const credential: Wire = await createPasskey(options);
    if (credential)
      await send(() => contract.add(credential, fields), {}, { name: 'add', authorized: true });
    return !!credential;
  };

  return {
    isSupported,
    async offer(ended) {
      const isOffered = isSupported && (await browserSupportsWebAuthnAutofill());
      return isOffered ? offerInField(loginOptions, ended) : undefined;
    },
    signIn: (options, offered) => holdOffers(signIn(options, offered)),
    prove: (step) => holdOffers(prove(step)),
    add: (fields) => holdOffers(add(fields)),
    async list() {
      const found = await send(
        contract.list,
        {},
        { name: 'list', method: 'GET', authorized: true },
      );
      return found.map(({ id, name }) => ({ id: `${id}`, name }));
    },
    async remove(id) {
      const call = contract.remove && (() => contract.remove?.(id) as Wire);
      await send(call, {}, { name: 'remove', authorized: true });
      return true;
    },
  };
}

export function standInCalls(standIn: AccountStandIn): PasskeyCalls {
  const answer = (name: string, fields: Wire = {}): Promise<Wire> =>
    standIn.answer(`passkeys.${name}`, fields);
  return {
    isSupported: true,
    offer: async () => undefined,
    signIn: (options) => answer('signIn', options),
    prove: () => answer('prove'),
    list: () => answer('list'),
    add: (fields) => answer('add', fields),
    remove: (id) => answer('remove', { id }),
  };
}
