import { runInInjectionContext } from '@angular/core';
import {
  injectAuthFetch,
  isSessionError,
  standardContract,
  withCookieSession,
  withReauthentication,
} from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH, grant } from '../../../spec/grants';
import { failureOf, track } from '../../../spec/outcomes';
import { Tab } from '../../../spec/tab';

describe('injectAuthFetch', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  let authFetch: typeof fetch;
  let sent: Request[];
  let answer: (request: Request) => Response | Promise<Response>;
  useFakeBrowser((fresh) => (browser = fresh));

  const tokenOf = (request: Request) => request.headers.get('Authorization')?.slice(7) ?? null;
  const onlyFor = (token: string) => (request: Request) =>
    new Response(tokenOf(request), { status: tokenOf(request) === token ? 200 : 401 });
  const refreshes = () => browser.network.sent(REFRESH).length;
  const refreshesGet = (status: number) =>
    (browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith(REFRESH) && exchange.reply(status, grant(2)));
  const classify = (reply) =>
    reply.body?.code === 401 ? 'unauthenticated' : standardContract.classify(reply);

  async function signIn(config = {}, features: any[] = []) {
    tab = await browser.signedIn(grant(1, { user: { id: 1 } }), config, features);
    authFetch = runInInjectionContext(tab.injector, injectAuthFetch);
    [sent, answer] = [[], () => new Response()];
    spyOn(window, 'fetch').and.callFake(async (input, init) => {
      sent.push(new Request(input, init));
      return answer(sent.at(-1)!);
    });
    refreshesGet(200);
  }

  /** A reply whose body the test writes piece by piece. */
  function stream(type: string) {
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    answer = () => new Response(readable, { headers: { 'Content-Type': type } });
    return (text: string) => void writer.write(new TextEncoder().encode(text));
  }

  it('takes a string, a URL or a Request, and gives the token only to the API', async () => {
    await signIn();
    await authFetch('/api/a', { headers: { 'X-Own': '1' } });
    await authFetch(new URL('/api/b', location.href));
    await authFetch(new Request('/api/c', { headers: { 'X-Own': '3' } }));
    await authFetch('/api/d', { headers: [['Authorization', 'Bearer own']] });
    await authFetch('http://127.0.0.1:9/api/e');
    expect(sent.map(tokenOf)).toEqual(['a1', 'a1', 'a1', 'own', null]);
    expect(sent.map(({ headers }) => headers.get('X-Own'))).toEqual(['1', null, '3', null, null]);
  });

  it('shares one refresh with HttpClient, and replays each body', async () => {
    await signIn();
    answer = onlyFor('a2');
    tab.get();
    const post = { method: 'POST', body: 'text' };
    const replies = [authFetch('/api/a', post), authFetch(new Request('/api/b', post))];
    await browser.network.one('/data').reply(401);
    expect(await Promise.all(replies.map(async (reply) => (await reply).text()))).toEqual([
      'a2',
      'a2',
    ]);
    expect([await Promise.all(sent.map((each) => each.text())), refreshes()]).toEqual([
      Array(4).fill('text'),
      1,
    ]);
  });

  for (const as of ['init', 'Request']) {
    it(`sends a stream once, as ${as}, and resolves with its 401`, async () => {
      await signIn();
      const init = { method: 'POST', body: new Blob(['x']).stream(), duplex: 'half' };
      // Firefox has no streams in a request, and sends the words [object ReadableStream].
      const canStream = !new Request('/', { ...init, body: new ReadableStream() }).headers.has(
        'Content-Type',
      );
      answer = onlyFor('a2');
      const reply = await (as === 'init'
        ? authFetch('/api/a', init)
        : authFetch(new Request('/api/a', init)));
      const isReplayed = as === 'Request' && !canStream;
      expect([await reply.text(), sent.length, refreshes()]).toEqual(
        isReplayed ? ['a2', 2, 1] : ['a1', 1, 1],
      );
    });
  }

  it('sees a refusal inside a 200, and gives it its status if it stands', async () => {
    await signIn({ contract: { classify } });
    answer = (request) => Response.json({ code: tokenOf(request) === 'a2' ? 0 : 401 });
    expect(await (await authFetch('/api/a')).json()).toEqual({ code: 0 });
    answer = () => Response.json({ code: 401 });
    refreshesGet(401);
    const reply = await authFetch('/api/a');
    expect([reply.status, await reply.json(), tab.auth.status()]).toEqual([
      401,
      { code: 401 },
      'signed-out',
    ]);
  });

  for (const [type, first] of [
    ['text/event-stream', 'data: 1'],
    ['text/plain', 'Once'],
    ['application/json', '{"n":1}'],
  ]) {
    it(`streams ${type} through, under a contract that reads bodies`, async () => {
      await signIn({ contract: { classify } });
      const write = stream(type);
      write(first);
      const reader = (await authFetch('/api/a'))
        .body!.pipeThrough(new TextDecoderStream())
        .getReader();
      expect((await reader.read()).value).toBe(first);
      write('more');
      expect((await reader.read()).value).toBe('more');
    });
  }

  it('waits for the rest of a refusal that comes in pieces, but not for ever', async () => {
    await signIn({ contract: { classify, refresh: null } });
    stream('application/json')('[1,');
    const slow = authFetch('/api/a');
    await browser.clock.advance(1000);
    expect((await slow).status).toBe(200);
    ['{"code":', '401}'].forEach(stream('application/json'));
    expect((await authFetch('/api/a')).status).toBe(401);
  });

  for (const [status, outcome] of [
    [401, 401],
    [503, 503],
    [0, 'TypeError'],
  ] as const) {
    it(`gives ${outcome} for a request that was never sent, if the refresh gets ${status}`, async () => {
      await signIn();
      refreshesGet(status);
      browser.clock.jump(100_000);
      const result = authFetch('/api/a', { method: 'POST' }).then(
        (reply) => reply.status,
        (error) => error.name,
      );
      expect([await result, sent]).toEqual([outcome, []]);
    });
  }

  it("passes on a network error, and cookie mode's credentials", async () => {
    await signIn({ contract: { withCredentials: true } });
    const failure = new TypeError('Failed to fetch');
    answer = () => Promise.reject(failure);
    expect(await failureOf(authFetch('/api/a'))).toBe(failure);
    await failureOf(authFetch(new Request('/api/a', { credentials: 'omit' })));
    expect(sent.map(({ credentials }) => credentials)).toEqual(['include', 'omit']);
  });

  it('honours an abort before the call, while it is held and while it is under way', async () => {
    await signIn();
    expect(await failureOf(authFetch('/api/a', { signal: AbortSignal.abort('early') }))).toBe(
      'early',
    );
    answer = () => new Promise(() => undefined);
    const controller = new AbortController();
    const calls = [authFetch('/api/b', controller)];
    browser.network.onRequest = undefined;
    browser.clock.jump(100_000);
    calls.push(authFetch(new Request('/api/c', controller)));
    controller.abort('late');
    expect(await Promise.all(calls.map(failureOf))).toEqual(['late', 'late']);
    await settle();
    await browser.network.one(REFRESH).reply(200, grant(2));
    expect(sent.map(({ signal }) => signal.aborted)).toEqual([true]);
  });

  it('is held by a locked page', async () => {
    await signIn({}, [withReauthentication({ when: () => true })]);
    answer = onlyFor('a3');
    refreshesGet(401);
    const reply = authFetch('/api/a');
    const outcome = track(reply);
    await browser.clock.advance(1000);
    expect([tab.auth.isLocked(), outcome.settled]).toEqual([true, false]);
    await tab.login(grant(3, { user: { id: 1 } }));
    expect(await (await reply).text()).toBe('a3');
  });

  it('gives the next user no reply, and ends the streams of the last', async () => {
    await signIn();
    await authFetch('/api/stream');
    let arrive!: (response: Response) => void;
    answer = () => new Promise((resolve) => (arrive = resolve));
    const reply = authFetch('/api/a');
    await tab.login(grant(7, { user: { id: 2 } }));
    arrive(new Response('private'));
    expect([(await reply).status, await (await reply).text(), sent[0].signal.aborted]).toEqual([
      401,
      '',
      true,
    ]);
    answer = () => new Response();
    await authFetch('/api/b');
    expect(sent[2].signal.aborted).toBeFalse();
  });

  it("is aborted at a cookie session's logout, unless its reply has begun", async () => {
    browser.standsInForIndexedDb = true;
    tab = await browser.open({}, [withCookieSession({ csrf: null })]);
    await browser.network.one('/auth/me').reply(200, { id: 1 });
    const signals: AbortSignal[] = [];
    spyOn(window, 'fetch').and.callFake(async (url, init) => {
      signals.push(init!.signal!);
      return url === '/api/slow' ? new Promise(() => undefined) : new Response('');
    });
    authFetch = runInInjectionContext(tab.injector, injectAuthFetch);
    await authFetch('/api/quick');
    const slow = authFetch('/api/slow');
    track(tab.auth.logout());
    expect([(await slow).status, signals.map(({ aborted }) => aborted)]).toEqual([
      401,
      [false, true],
    ]);
  });

  for (const [name, args] of Object.entries<() => any[]>({
    'a Request with no-referrer': () => [
      new Request('/api/data', { referrerPolicy: 'no-referrer' }),
    ],
    'a Request with an empty referrer': () => [new Request('/api/data', { referrer: '' }), {}],
    'a Request as its options': () => [
      '/api/data',
      new Request('/x', { method: 'DELETE', cache: 'reload' }),
    ],
    'null as its options': () => ['/api/data', null],
  })) {
    it(`reads ${name} as fetch does`, async () => {
      await signIn();
      await authFetch(...(args() as [any]));
      const fields = ({ method, cache, referrer, referrerPolicy }: Request) => [
        method,
        cache,
        referrer,
        referrerPolicy,
      ];
      expect([fields(sent[0]), tokenOf(sent[0])]).toEqual([
        fields(new Request(...(args() as [any]))),
        'a1',
      ]);
    });
  }

  it('resolves with a 401 that isSessionError knows, if the session has ended', async () => {
    await signIn();
    refreshesGet(401);
    answer = onlyFor('nobody');
    const [ended, guests] = [await authFetch('/api/data'), await authFetch('/api/data')];
    expect([ended, guests].map(isSessionError)).toEqual([true, false]);
  });
});
