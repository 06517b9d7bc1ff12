import { injectLogin, injectStepUp, withStepUp } from 'ngx-bearer';
import {
  PasskeyContract,
  Passkeys,
  djangoAllauthPasskeys,
  injectPasskeys,
  providePasskeys,
  springPasskeys,
} from 'ngx-bearer/passkeys';
import { answered, inTab, linesOf } from '../../spec/account-tab';
import { FakeBrowser, useFakeBrowser, warnings } from '../../spec/fake-browser';
import { settle } from '../../spec/fake-clock';
import { track } from '../../spec/outcomes';
import { grantFor } from '../../spec/routed-tab';
import { Tab } from '../../spec/tab';

const OPTIONS = { challenge: 'AAAA', user: { id: 'AAAA' }, rp: {}, pubKeyCredParams: [] };
const BYTES = new ArrayBuffer(3);
const CREDENTIAL = {
  id: 'key',
  rawId: BYTES,
  response: {
    authenticatorData: BYTES,
    clientDataJSON: BYTES,
    signature: BYTES,
    attestationObject: BYTES,
  },
  getClientExtensionResults: () => ({}),
};
const CONTRACT: PasskeyContract = {
  loginOptions: '/login-options',
  login: ({ id }) => ({ url: '/passkey-login', body: id }),
  addOptions: '/add-options',
  add: ({ id }, { name }) => ({ url: '/add', body: `${id} ${name}` }),
  list: '/list',
  remove: (id) => ({ url: `/remove/${id}` }),
  stepOptions: ({ kind }) => ({ url: `/options-for-${kind}` }),
};

// A virtual authenticator proves it against real servers in e2e/interop.
describe('injectPasskeys', () => {
  let browser: FakeBrowser;
  let tab: Tab;
  let passkeys: Passkeys;
  /** The browser's ceremonies, the newest last. */
  let prompts: { options: any; end(result: unknown): Promise<void> }[];
  useFakeBrowser((fresh) => (browser = fresh));

  beforeEach(() => {
    prompts = [];
    const prompt = (options) =>
      new Promise<any>((resolve, reject) => {
        options.signal.addEventListener('abort', () => reject(options.signal.reason));
        const end = (result) => ((result instanceof Error ? reject : resolve)(result), settle());
        prompts.push({ options, end });
      });
    spyOn(navigator.credentials, 'get').and.callFake(prompt);
    spyOn(navigator.credentials, 'create').and.callFake(prompt);
    spyOn(PublicKeyCredential, 'isConditionalMediationAvailable').and.resolveTo(true);
  });

  const reply = async (status: number, body?: unknown) => {
    await settle();
    await browser.network.open().at(-1)!.reply(status, body);
  };
  async function start(contract = CONTRACT, config = {}, ...features) {
    tab = await browser.open(config, [
      { providers: [providePasskeys(contract) as any] },
      ...features,
    ]);
    passkeys = inTab(tab, injectPasskeys);
  }

  for (const body of [
    OPTIONS,
    { publicKey: OPTIONS },
    { options: OPTIONS },
    { options: { publicKey: OPTIONS } },
  ]) {
    it(`signs in with options under ${Object.keys(body)}, once for a double click`, async () => {
      await start();
      const outcome = track(passkeys.signIn({ remember: false }));
      expect([await passkeys.signIn(), passkeys.busy(), passkeys.isSupported]).toEqual([
        false,
        true,
        true,
      ]);
      await reply(200, body);
      await prompts[0].end(CREDENTIAL);
      await reply(200, grantFor('editor', 1));
      expect([outcome.value, tab.auth.userId(), browser.stored]).toEqual([
        true,
        'editor',
        jasmine.stringContaining('"remember":false'),
      ]);
    });
  }

  for (const [name, reason] of [
    ['NotAllowedError', undefined],
    ['InvalidStateError', 'already-registered'],
    ['SecurityError', 'passkey-failed'],
  ]) {
    it(`has the reason ${reason} after a ${name}`, async () => {
      await start();
      await tab.login();
      const outcome = track(passkeys.add({ name: 'Laptop' }));
      await reply(200, OPTIONS);
      await prompts[0].end(new DOMException('No', name));
      expect({
        value: outcome.value,
        hasError: !!passkeys.error(),
        reason: passkeys.error()?.reason,
        open: browser.network.open(),
      }).toEqual({ value: false, hasError: !!reason, reason, open: [] });
    });
  }

  it('keeps a loaded list current, and drops it with its user', async () => {
    await start();
    await tab.login(grantFor('editor', 1));
    await answered(browser.network, passkeys.load(), [200, []]);
    track(passkeys.add({ name: 'Laptop' }));
    await reply(200, OPTIONS);
    await prompts[0].end(CREDENTIAL);
    await reply(204);
    await reply(200, [{ id: 7, name: 'Laptop' }]);
    expect(await answered(browser.network, passkeys.remove('7'), [204], [503])).toBeTrue();
    expect(passkeys.list()).toEqual([{ id: '7', name: 'Laptop' }]);
    expect(linesOf(browser.network, 1)).toEqual([
      'GET /api/list',
      'POST /api/add-options {"name":"Laptop"}',
      'POST /api/add key Laptop',
      'GET /api/list',
      'POST /api/remove/7',
      'GET /api/list',
    ]);
    expect(browser.network.all.slice(1).filter(({ token }) => token !== 'a1')).toEqual([]);
    void tab.auth.logout();
    expect(passkeys.list()).toBeNull();
  });

  it('keeps a list that was asked for during the start-up, also after a refresh', async () => {
    await browser.signedIn(grantFor('editor', 1));
    tab = browser.start();
    passkeys = inTab(tab, () => injectPasskeys(CONTRACT));
    await answered(browser.network, passkeys.load(), [200, [{ id: '1', name: 'Phone' }]]);
    await answered(browser.network, tab.auth.refresh(), [200, grantFor('editor', 2)]);
    expect(passkeys.list()).toEqual([{ id: '1', name: 'Phone' }]);
  });

  it("answers a login's step, whose refusal goes to that form", async () => {
    const readStep = ({ status }) =>
      status === 202
        ? { kind: 'passkey', answer: ({ passkey }) => ({ url: '/answer', body: passkey.id }) }
        : null;
    await start(CONTRACT, { contract: { readStep } });
    const login = inTab(tab, injectLogin);
    expect(await passkeys.answer(login)).toBeFalse();
    await answered(browser.network, login.submit({}), [202]);
    track(passkeys.answer(login));
    await reply(200, OPTIONS);
    await prompts[0].end(CREDENTIAL);
    await reply(400, { message: 'Unknown key' });
    expect([login.error()?.serverMessage, passkeys.error()]).toEqual(['Unknown key', null]);
  });

  it('answers the step-up that its own removal has caused', async () => {
    const readStepUp = ({ status }) =>
      status === 423 ? { kind: 'confirm', answer: () => ({ url: '/confirm' }) } : null;
    await start(CONTRACT, { contract: { readStepUp } }, withStepUp());
    await tab.login();
    const removal = track(passkeys.remove('7'));
    await reply(423);
    track(passkeys.answer(inTab(tab, injectStepUp)));
    await reply(200, OPTIONS);
    await prompts[0].end(CREDENTIAL);
    await reply(204);
    await reply(204);
    expect([removal.value, browser.network.sent('/options-for-confirm')[0].token]).toEqual([
      true,
      'a1',
    ]);
  });

  describe('with autofill', () => {
    async function offered() {
      await start();
      const outcome = track(passkeys.signIn({ autofill: true }));
      await reply(200, OPTIONS);
      return outcome;
    }

    it('waits without being busy, starts again after another prompt, and signs in', async () => {
      const outcome = await offered();
      expect([prompts[0].options.mediation, passkeys.busy()]).toEqual(['conditional', false]);
      track(passkeys.signIn());
      await reply(200, OPTIONS);
      await prompts[1].end(new DOMException('Closed', 'NotAllowedError'));
      await reply(200, OPTIONS);
      await prompts[2].end(CREDENTIAL);
      await reply(200, grantFor('editor', 1));
      expect([outcome.value, tab.auth.userId()]).toEqual([true, 'editor']);
    });

    for (const [what, end] of Object.entries({
      'at another sign-in': () => tab.login(),
      'with its form': () => tab.close(),
    })) {
      it(`ends ${what}, with no error`, async () => {
        const outcome = await offered();
        await end();
        await settle();
        expect([outcome.value, passkeys.error(), prompts[0].options.signal.aborted]).toEqual([
          false,
          null,
          true,
        ]);
      });
    }

    it('asks nobody where the browser has none', async () => {
      (PublicKeyCredential.isConditionalMediationAvailable as jasmine.Spy).and.resolveTo(false);
      await start();
      expect([
        await passkeys.signIn({ autofill: true }),
        passkeys.error(),
        browser.network.all,
      ]).toEqual([false, null, []]);
    });
  });

  it('names the fix for a contract that is wrong', async () => {
    await start({ ...CONTRACT, remove: undefined });
    await tab.login();
    await answered(browser.network, passkeys.signIn(), [200, { data: OPTIONS }]);
    await answered(browser.network, passkeys.load(), [200, { data: [] }]);
    await passkeys.remove('7');
    expect(warnings()).toMatch(/have no challenge[^]*threw[^]*has no remove/);
    expect(() => providePasskeys(springPasskeys as any)).toThrowError(/call the preset/);
  });

  it("has the presets' routes", () => {
    const [allauth, spring]: any[] = [djangoAllauthPasskeys(), springPasskeys()];
    const data = { request_options: 'to use', creation_options: 'to make' };
    expect(
      [allauth.loginOptions(), allauth.addOptions()].map(({ read }) => read({ body: { data } })),
    ).toEqual(['to use', 'to make']);
    expect(
      allauth.list().read({ body: { data: [{ type: 'totp' }, { type: 'webauthn' }] } }),
    ).toEqual([{ type: 'webauthn' }]);
    expect(
      ['confirm', 'passkey'].map((kind) => allauth.stepOptions({ kind }).url.split('/').at(-1)),
    ).toEqual(['reauthenticate', 'authenticate']);
    expect([allauth.remove('7').body, spring.remove('a/b').url]).toEqual([
      { authenticators: [7] },
      '/webauthn/register/a%2Fb',
    ]);
  });
});
