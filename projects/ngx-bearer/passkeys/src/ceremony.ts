import {
  WebAuthnAbortService,
  startAuthentication,
  startRegistration,
} from '@simplewebauthn/browser';
import { AuthError, type Wire } from 'ngx-bearer';

/** A page has one ceremony at a time, so a prompt ends the wait for autofill. */
let openPrompts = 0;
let lastPrompt: Promise<unknown> = Promise.resolve();

/** Resolves with nothing if the user closes the prompt. */
export function createPasskey(options: Wire): Promise<Wire> {
  const optionsJSON: Wire = unwrapped(options);
  return prompt(() => startRegistration({ optionsJSON }));
}

/** Resolves with nothing if the user closes the prompt. */
export function usePasskey(options: Wire): Promise<Wire> {
  const optionsJSON: Wire = unwrapped(options);
  return prompt(() => startAuthentication({ optionsJSON }));
}

/**
 * Offers the passkeys in the username field, again after each prompt, until one is picked or `ended` aborts.
 *
 * @param getOptions - Asked for each offer, since a server may hold one challenge at a time.
 */
export async function offerInField(
  getOptions: () => Promise<Wire>,
  ended: AbortSignal,
): Promise<Wire> {
  const stop = (): void => void (openPrompts || WebAuthnAbortService.cancelCeremony());
  ended.addEventListener('abort', stop);
  try {
    while (!ended.aborted) {
      const before = lastPrompt;
      await before;
      const optionsJSON: Wire = !ended.aborted && unwrapped(await getOptions());
      if (ended.aborted || before !== lastPrompt) continue;
      // Angular may render the field only after this.
      const offer = { optionsJSON, useBrowserAutofill: true, verifyBrowserAutofillInput: false };
      const credential = await startAuthentication(offer).catch(() => undefined);
      if (credential || before === lastPrompt) return credential;
    }
    return undefined;
  } finally {
    ended.removeEventListener('abort', stop);
  }
}

/** Has an offer in the field wait until this work, which has a prompt, is over. */
export function holdOffers<T>(work: Promise<T>): Promise<T> {
  lastPrompt = Promise.allSettled([lastPrompt, work]);
  return work;
}

async function prompt(start: () => Promise<Wire>): Promise<Wire> {
  openPrompts++;
  try {
    return await start();
  } catch (cause) {
    const { name } = cause as Error;
    if (name === 'NotAllowedError' || name === 'AbortError') return undefined;
    const reason = name === 'InvalidStateError' ? 'already-registered' : 'passkey-failed';
    throw new AuthError('rejected', ngDevMode && `${cause}`, { reason, cause });
  } finally {
    openPrompts--;
  }
}

function unwrapped(body: Wire): Wire {
  const options: Wire = body?.publicKey ?? body?.options?.publicKey ?? body?.options ?? body;
  if (options?.challenge) return options;
  throw new AuthError(
    'bad-reply',
    ngDevMode && "The passkey's options have no challenge. Give that call a read().",
  );
}
