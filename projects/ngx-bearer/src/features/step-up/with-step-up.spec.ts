import {
  StepUpQuestion,
  injectAuthCalls,
  injectAuthFetch,
  injectStepUp,
  withCookieSession,
  withReauthentication,
  withStepUp,
} from 'ngx-bearer';
import { answered, inTab } from '../../../spec/account-tab';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { REFRESH } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { grantFor } from '../../../spec/routed-tab';
import { Tab } from '../../../spec/tab';

const DEMAND = { demand: true };
const readStepUp = ({ body }) =>
  body?.demand
    ? {
        kind: 'confirm',
        answer: (fields) => ({ url: '/confirm', body: fields }),
        isOver: ({ status }) => status === 410,
      }
    : null;

// Real servers prove it in e2e/interop.
describe('withStepUp', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  let stepUp: StepUpQuestion;
  useFakeBrowser((fresh) => (browser = Object.assign(fresh, { standsInForIndexedDb: true })));

  const one = (path: string) => browser.network.one(path);
  const open = () => browser.network.open().map(({ request }) => request.url.slice('/api/'.length));
  const answer = (status = 204, body?: unknown) =>
    answered(browser.network, stepUp.answer({ password: 'secret' }), [status, body]);

  async function start(...features) {
    tab = await browser.signedIn(grantFor('editor', 1), { contract: { readStepUp } }, [
      withStepUp(),
      ...features,
    ]);
    stepUp = inTab(tab, injectStepUp);
  }
  async function held(path = '/data', status = 401) {
    const outcome = tab.get(`/api${path}`);
    await one(path).reply(status, DEMAND);
    return outcome;
  }

  for (const status of [200, 401, 403, 423]) {
    for (const [how, send] of Object.entries({
      HttpClient: () => tab.get(),
      updateWith: () => track(tab.auth.updateWith({ url: '/data' })),
      "an account's call": () =>
        track(inTab(tab, injectAuthCalls).send({ url: '/data', authorized: true })),
    })) {
      it(`holds ${how} at a ${status}, with no refresh, lease or time-out, and sends it with the answer's token`, async () => {
        await start();
        const outcome = send();
        await settle();
        await one('/data').reply(status, DEMAND);
        await browser.clock.advance(30_000);
        expect({
          settled: outcome.settled,
          step: stepUp.step()?.kind,
          open: open(),
          events: tab.events,
        }).toEqual({ settled: false, step: 'confirm', open: [], events: [] });
        expect(browser.stored).not.toContain('leasedAt');
        expect(await answer(200, grantFor('editor', 2))).toBeTrue();
        expect([one('/data').token, stepUp.step()]).toEqual(['a2', null]);
        await one('/data').reply(200, {});
        expect(outcome.value).toBeDefined();
      });
    }
  }

  it('holds injectAuthFetch too', async () => {
    await start();
    const replies = [Response.json(DEMAND, { status: 401 }), new Response('yours')];
    spyOn(window, 'fetch').and.callFake(async () => replies.shift()!);
    const fetching = inTab(tab, injectAuthFetch)('/api/data');
    while (!stepUp.step()) await settle();
    await answer();
    expect(await (await fetching).text()).toBe('yours');
  });

  it('asks once for all, sends them in the order in which they were made, and asks nothing of one that was out', async () => {
    await start();
    for (const path of ['first', 'second', 'late']) tab.get(`/api/${path}`);
    for (const path of ['/second', '/first']) await one(path).reply(401, DEMAND);
    await answer();
    await one('/late').reply(401, DEMAND);
    expect({ open: open(), step: stepUp.step() }).toEqual({
      open: ['first', 'second', 'late'],
      step: null,
    });
  });

  for (const [status, body] of [
    [401, DEMAND],
    [422, { message: 'Wrong' }],
    [503, null],
  ] as const) {
    it(`keeps the step and the session after the answer gets ${status}`, async () => {
      await start();
      const outcome = await held();
      expect(await answer(status, body)).toBeFalse();
      expect({
        step: stepUp.step()?.kind,
        hasError: !!stepUp.error(),
        open: open(),
        settled: outcome.settled,
        events: tab.events,
      }).toEqual({ step: 'confirm', hasError: true, open: [], settled: false, events: [] });
    });
  }

  for (const [what, step] of Object.entries({
    'a cancel': () => stepUp.cancel(),
    'a lapse': () => answer(410),
    'a second demand': () => answer().then(() => one('/data').reply(423, DEMAND)),
  })) {
    it(`gives the caller the demand after ${what}`, async () => {
      await start();
      const outcome = await held('/data', 423);
      await step();
      await settle();
      expect({ status: outcome.error.status, step: stepUp.step() }).toEqual({
        status: 423,
        step: null,
      });
    });
  }

  it('closes the question when no request waits', async () => {
    await start();
    const subscription = tab.http.get('/api/data').subscribe();
    await one('/data').reply(401, DEMAND);
    subscription.unsubscribe();
    expect(stepUp.step()).toBeNull();
  });

  for (const [what, step] of Object.entries({
    'logs out': () => answered(browser.network, tab.auth.logout(), [204]),
    'is replaced in another tab': async () => (await browser.open()).login(grantFor('admin', 2)),
    'is replaced by the answer': () => answer(200, grantFor('admin', 2)),
  })) {
    it(`fails the held calls unsent if their user ${what}`, async () => {
      await start();
      const outcomes = [await held(), track(tab.auth.updateWith({ url: '/update' }))];
      await settle();
      await one('/update').reply(401, DEMAND);
      await step();
      await settle();
      expect({
        errors: [outcomes[0].error.error.code, outcomes[1].error.code],
        open: open(),
        step: stepUp.step(),
      }).toEqual({ errors: ['no-session', 'no-session'], open: [], step: null });
    });
  }

  it("lets a locked page's login take the answer's place", async () => {
    await start(withReauthentication({ when: () => true }));
    const outcome = await held();
    await answered(browser.network, tab.auth.refresh(), [401]);
    expect({ step: stepUp.step(), settled: outcome.settled }).toEqual({
      step: null,
      settled: false,
    });
    await tab.login(grantFor('editor', 2));
    await settle();
    expect(one('/data').token).toBe('a2');
  });

  it("holds no guest's request", async () => {
    tab = await browser.open({ contract: { readStepUp } }, [withStepUp()]);
    expect((await held()).error.status).toBe(401);
  });

  it('works in a cookie session, whichever feature is listed first', async () => {
    browser.network.onRequest = (exchange) =>
      exchange.request.url.endsWith('/me') && exchange.reply(200, { id: 1 });
    tab = await browser.open({}, [withStepUp(), withCookieSession({ csrf: null, readStepUp })]);
    stepUp = inTab(tab, injectStepUp);
    await held();
    await answer();
    expect({ open: open(), events: tab.events }).toEqual({ open: ['data'], events: [] });
  });

  it('names what is missing, and is not asked without the feature', async () => {
    expect(() => browser.start({}, [withStepUp()])).toThrowError(
      /needs a contract that has readStepUp/,
    );
    tab = await browser.signedIn(grantFor('editor', 1), { contract: { readStepUp } });
    expect(() => inTab(tab, injectStepUp)).toThrowError(/needs withStepUp/);
    await held();
    expect(open()).toEqual([REFRESH.slice(1)]);
  });
});
