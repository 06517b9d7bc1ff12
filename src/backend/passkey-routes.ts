import type * as WebAuthn from '@simplewebauthn/server';
import { type HttpHandler, http } from 'msw';
import type { MockAuthServer } from 'ngx-bearer/msw';
import type { Shelf } from './shelf';

export interface StoredPasskey {
  id: string;
  name: string;
  publicKey: number[];
  counter: number;
}

type Expectations = Omit<WebAuthn.VerifyAuthenticationResponseOpts, 'response' | 'credential'>;

/** It is large, and so it loads with the first passkey. */
const library = (): Promise<typeof WebAuthn> => import('@simplewebauthn/server');

/** The routes of src/app/account/passkey-contract.ts. To add or remove a passkey takes a step-up. */
export function passkeyRoutes(server: MockAuthServer, shelf: Shelf<StoredPasskey>): HttpHandler[] {
  const url = (path: string): string => server.url(`/auth/passkeys${path}`);
  const challenges = new Set<string>();
  const offer = (options: { challenge: string }): Response => {
    challenges.add(options.challenge);
    return Response.json(options);
  };
  const expectations = (): Expectations => ({
    expectedChallenge: (challenge: string) => challenges.delete(challenge),
    expectedOrigin: location.origin,
    expectedRPID: location.hostname,
    requireUserVerification: false,
  });

  async function add(username: string, request: Request): Promise<Response> {
    const { credential: response, name } = await request.json();
    const { verifyRegistrationResponse } = await library();
    const checked = await verifyRegistrationResponse({ response, ...expectations() }).catch(
      () => undefined,
    );
    if (!checked?.verified)
      return Response.json({ message: 'The passkey is not valid.' }, { status: 400 });
    const { id, publicKey, counter } = checked.registrationInfo.credential;
    shelf.put(username, [
      ...shelf.of(username),
      { id, name: `${name}`, publicKey: [...publicKey], counter },
    ]);
    return new Response(null, { status: 204 });
  }

  async function ownerOf(request: Request): Promise<string | undefined> {
    const { credential: response } = await request.json();
    const { verifyAuthenticationResponse } = await library();
    for (const [username, passkeys] of shelf.byUser()) {
      const passkey = passkeys.find(({ id }) => id === response?.id);
      if (!passkey) continue;
      const credential = { ...passkey, publicKey: Uint8Array.from(passkey.publicKey) };
      const checked = await verifyAuthenticationResponse({
        response,
        credential,
        ...expectations(),
      }).catch(() => undefined);
      if (!checked?.verified) return undefined;
      passkey.counter = checked.authenticationInfo.newCounter;
      shelf.put(username, passkeys);
      return username;
    }
    return undefined;
  }

  async function addOptions(username: string): Promise<Response> {
    const { generateRegistrationOptions } = await library();
    return offer(
      await generateRegistrationOptions({
        rpName: 'ngx-bearer demo',
        rpID: location.hostname,
        userName: username,
        excludeCredentials: shelf.of(username).map(({ id }) => ({ id })),
        authenticatorSelection: { residentKey: 'required' },
      }),
    );
  }

  return [
    http.post(url('/login_options'), async () =>
      offer(await (await library()).generateAuthenticationOptions({ rpID: location.hostname })),
    ),
    http.post(
      url('/login'),
      server.loginBy(({ request }) => ownerOf(request)),
    ),
    http.post(
      url('/add_options'),
      server.protect(({ caller }) => addOptions(caller.username), { stepUp: true }),
    ),
    http.post(
      url(''),
      server.protect(({ caller, request }) => add(caller.username, request)),
    ),
    http.get(
      url(''),
      server.protect(({ caller }) =>
        Response.json(shelf.of(caller.username).map(({ id, name }) => ({ id, name }))),
      ),
    ),
    http.delete(
      url('/:id'),
      server.protect(
        ({ caller: { username }, params }) => {
          shelf.put(
            username,
            shelf.of(username).filter(({ id }) => id !== params['id']),
          );
          return new Response(null, { status: 204 });
        },
        { stepUp: true },
      ),
    ),
  ];
}
