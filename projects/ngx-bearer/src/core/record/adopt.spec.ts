import { simpleJwt } from 'ngx-bearer/contracts';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { Tab } from '../../../spec/tab';

describe('what a reply says of the session', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const user = { id: 1, name: 'old', avatar: 'old.png', roles: ['admin'] };
  const withProfile = { contract: { profile: () => ({ url: '/me' }) } };
  const now = () => Date.now() / 1000;

  async function refresh(tab: Tab, body: object) {
    track(tab.auth.refresh());
    await settle();
    await browser.network.one(REFRESH).reply(200, body);
  }

  async function update(tab: Tab, body: object, sent: object = {}) {
    const outcome = track(tab.auth.updateWith({ url: '/user', body: sent }));
    await settle();
    await browser.network.one('/user').reply(200, body);
    return outcome;
  }

  async function signedInWithProfile(login: object, profile: object, config: object = withProfile) {
    const tab = await browser.open(config);
    track(tab.auth.login({}));
    await browser.network.one(LOGIN).reply(200, login);
    await browser.network.one('/me').reply(200, profile);
    tab.events.length = 0;
    return tab;
  }

  describe('about rights', () => {
    it("replaces the login's roles by a refreshed JWT's one role, also after a reload", async () => {
      const tab = await browser.signedIn({ token: 'a1', user });
      await refresh(tab, { token: jwt({ role: 'viewer' }) });
      expect([tab.auth.roles(), (await browser.open()).auth.roles()]).toEqual([
        ['viewer'],
        ['viewer'],
      ]);
    });

    it("replaces a JWT's roles by those of updateWith, until the next JWT", async () => {
      const tab = await browser.signedIn({ token: jwt({ roles: ['admin'] }) });
      await update(tab, { user: { id: 1, roles: ['viewer'] } });
      expect(tab.auth.roles()).toEqual(['viewer']);
      await refresh(tab, { token: jwt({ jti: 2, roles: ['admin'] }) });
      expect(tab.auth.roles()).toEqual(['admin']);
    });

    it('takes no notice of a claim that has always said something else', async () => {
      const token = (jti) => jwt({ jti, role: 'authenticated' });
      const tab = await browser.signedIn({ token: token(1), user });
      await refresh(tab, { token: token(2) });
      expect(tab.auth.roles()).toEqual(['admin']);
    });

    it("does not take a contract's default for the server's word", async () => {
      const readIdentity = ({ login }) => ({ user: {}, roles: login.isAdmin ? ['admin'] : [] });
      const tab = await browser.signedIn(
        { token: 'a1', isAdmin: true },
        { contract: { readIdentity } },
      );
      await refresh(tab, { token: 'a2' });
      expect(tab.auth.roles()).toEqual(['admin']);
      await refresh(tab, { token: 'a3', isAdmin: false });
      expect(tab.auth.roles()).toEqual([]);
    });

    it('keeps what a contract adds up from several sources', async () => {
      const readIdentity = ({ claims, login }) => ({
        user: {},
        roles: [...(claims?.roles ?? []), ...(login.extra ?? [])],
      });
      const login = { token: jwt({ roles: ['a'] }), extra: ['x'] };
      const tab = await browser.signedIn(login, { contract: { readIdentity } });
      await refresh(tab, { token: jwt({ roles: ['b'] }) });
      expect(tab.auth.roles()).toEqual(['b', 'x']);
    });

    it('holds against the older profile at once, and against one that was under way', async () => {
      const tab = await signedInWithProfile({ token: jwt({ roles: ['admin'] }) }, user);
      track(tab.auth.reloadUser());
      await settle();
      const slow = browser.network.one('/me');
      await refresh(tab, { token: jwt({ roles: ['viewer'] }) });
      await slow.reply(200, user);
      expect(tab.auth.roles()).toEqual(['viewer']);
      await browser.network.one('/me').reply(200, { ...user, roles: ['editor'] });
      expect(tab.auth.roles()).toEqual(['editor']);
    });

    it('asks for the profile when a JWT goes back on what the profile had changed', async () => {
      const token = (jti) => jwt({ jti, roles: ['viewer'] });
      const tab = await signedInWithProfile({ token: token(1) }, { roles: ['viewer'] });
      track(tab.auth.reloadUser());
      await settle();
      await browser.network.one('/me').reply(200, { roles: ['admin'] });
      await refresh(tab, { token: token(2) });
      await browser.network.one('/me').reply(200, { roles: ['viewer'] });
      expect(tab.auth.roles()).toEqual(['viewer']);
    });

    it('asks for the profile when claims change that the contract does not read', async () => {
      const readIdentity = ({ profile }) => ({ user: profile, roles: profile.level });
      const config = { contract: { ...withProfile.contract, readIdentity } };
      const tab = await signedInWithProfile(
        { token: jwt({ groups: [1] }) },
        { level: 'a' },
        config,
      );
      await refresh(tab, { token: jwt({ groups: [2] }) });
      await browser.network.one('/me').reply(200, { level: 'b' });
      expect(tab.auth.roles()).toEqual(['b']);
    });
  });

  describe('about the user', () => {
    for (const [name, body, shown, roles] of [
      ['bare', { id: 1, name: 'new', roles: ['x'] }, { id: 1, name: 'new', roles: ['x'] }, ['x']],
      ['without roles', { user: { id: 1, name: 'new' } }, { id: 1, name: 'new' }, ['admin']],
      ['in part', { user: { name: 'new' } }, { ...user, name: 'new' }, ['admin']],
      ['not at all', { teams: [{ name: 'blue', role: 'member' }] }, user, ['admin']],
      ['not, but of something with an id', { id: 77, title: 'A post' }, user, ['admin']],
    ] as const) {
      it(`is taken from an updateWith that tells of it ${name}`, async () => {
        const tab = await browser.signedIn({ token: 'a1', user });
        await update(tab, body);
        for (const { auth } of [tab, await browser.open()]) {
          expect([auth.user(), auth.roles()]).toEqual([shown, roles]);
        }
        expect(tab.events).toEqual([]);
      });
    }

    it("stays for a contract that reads the login's, after a refresh with only tokens", async () => {
      const readIdentity = ({ login }) => ({ user: login.data.user, roles: login.data.user.roles });
      const login = { data: { token: 'a1', user } };
      const tab = await browser.signedIn(login, { contract: { readIdentity } });
      await refresh(tab, { data: { token: 'a2' } });
      expect([tab.auth.user(), tab.auth.roles()]).toEqual([user, ['admin']]);
    });

    for (const [contract, login] of [
      [
        { ...simpleJwt(), login: undefined },
        { access: 'a1', refresh: 'r1', username: 'editor' },
      ],
      [
        { readTokens: ({ body }) => ({ accessToken: body.user.key }) },
        { user: { key: 'Bearer a1', username: 'editor' } },
      ],
    ] as const) {
      it(`has none of the tokens in ${JSON.stringify(login)}`, async () =>
        expect((await browser.signedIn(login, { contract })).auth.user()).toEqual({
          username: 'editor',
        }));
    }

    it('stays an instance of the class that the contract made', async () => {
      class User {}
      const readIdentity = () => ({ user: new User() });
      const { auth } = await browser.signedIn(grant(1), { contract: { readIdentity } });
      expect(auth.user()).toBeInstanceOf(User);
    });
  });

  describe('about another user', () => {
    const login = grant(1, { user });

    it("starts a new sign-in with nothing of the last, and fails the last one's requests", async () => {
      const tab = await browser.signedIn(login);
      const waiting = tab.get();
      const outcome = track(tab.auth.updateWith({ url: '/user' }));
      await settle();
      await browser.network.one('/data').reply(401);
      await browser.network.one('/user').reply(200, { token: 'a2', user: { id: 2 } });
      expect([outcome.value?.status, waiting.error?.status, tab.events]).toEqual([
        200,
        401,
        ['signed-in'],
      ]);
      expect([tab.auth.user(), tab.auth.roles(), browser.network.open()]).toEqual([
        { id: 2 },
        [],
        [],
      ]);
      expect(browser.stored).not.toMatch(/"r1"|admin/);
    });

    it('is seen by an id that the contract makes of two sources', async () => {
      const readIdentity = ({ claims, login }) => ({
        user: {},
        id: `${login.user.id}@${claims.tenant}`,
      });
      const tab = await browser.signedIn(
        { token: jwt({ tenant: 'north' }), user },
        { contract: { readIdentity } },
      );
      await update(tab, { token: jwt({ tenant: 'south' }) });
      expect([tab.auth.userId(), tab.events]).toEqual(['1@south', ['signed-in']]);
    });

    it('is seen in a profile', async () => {
      const tab = await signedInWithProfile(login, user);
      track(tab.auth.reloadUser());
      await settle();
      await browser.network.one('/me').reply(200, { id: 2 });
      expect([tab.auth.userId(), tab.auth.roles(), tab.events]).toEqual(['2', [], ['signed-in']]);
      expect(await tab.auth.getAccessToken()).toBe('a1');
    });

    it("is assumed for tokens that name nobody, while the profile can't be had", async () => {
      const tab = await signedInWithProfile({ token: 'a1' }, user);
      await update(tab, { token: 'a2' });
      await browser.network.one('/me').reply(503);
      expect(tab.auth.roles()).toEqual([]);
      await browser.network.one('/me').reply(200, { id: 2 });
      expect([tab.auth.userId(), await tab.auth.getAccessToken()]).toEqual(['2', 'a2']);
    });

    it('is not what a new name is, nor an opaque token after a JWT', async () => {
      const tab = await browser.signedIn({ token: jwt({ sub: 's' }), user: { username: 'old' } });
      await refresh(tab, { token: 'a2' });
      await update(tab, { user: { username: 'new' } });
      expect([tab.auth.userId(), tab.events]).toEqual(['new', ['refreshed']]);
    });
  });

  describe('about tokens', () => {
    it('leaves out the passwords that updateWith sent, at any depth', async () => {
      const tab = await browser.signedIn();
      const sent = { current_password: 'first', user: { newPass: 'second' } };
      await update(tab, sent, sent);
      expect(browser.stored).not.toMatch(/first|second/);
    });

    for (const more of [{}, { refresh_token: 'r2' }]) {
      it(`keeps the expiry of one that updateWith repeats with ${JSON.stringify(more)}`, async () => {
        const tab = await browser.signedIn();
        const expiresAt = tab.auth.expiresAt();
        await browser.clock.advance(4000);
        await update(tab, grant(1, more));
        expect(tab.auth.expiresAt()).toBe(expiresAt);
      });
    }

    it('keeps the expiry of a JWT that a refresh repeats', async () => {
      const body = { token: jwt({ iat: now(), exp: now() + 100 }) };
      const tab = await browser.signedIn(body);
      const expiresAt = tab.auth.expiresAt();
      await browser.clock.advance(4000);
      await refresh(tab, body);
      expect(tab.auth.expiresAt()).toBe(expiresAt);
    });

    it('refreshes a JWT from setSession that expired yesterday before it is used', async () => {
      const { auth } = await browser.open();
      const accessToken = jwt({ iat: now() - 90_000, exp: now() - 86_400 });
      const outcome = track(auth.setSession({ accessToken, refreshToken: 'r1' }));
      await settle();
      const token = track(auth.getAccessToken());
      await browser.network.one(REFRESH).reply(200, grant(2));
      expect([outcome, token.value]).toEqual([{ settled: true, value: undefined }, 'a2']);
    });

    it('leaves the word on such a JWT to the server, if nothing could renew it', async () => {
      const { auth } = await browser.open();
      await auth.setSession({ accessToken: jwt({ iat: now() - 90_000, exp: now() - 86_400 }) });
      expect(auth.status()).toBe('signed-in');
    });
  });

  describe('with a token inside the user', () => {
    const readTokens = ({ body }) => ({ accessToken: body.token ?? body.user?.token });
    const as = (token) => ({ user: { username: 'editor', token } });

    it("leaves out the profile's own token", async () => {
      const readIdentity = ({ profile }) => ({ user: profile.user });
      const contract = { ...withProfile.contract, readTokens, readIdentity };
      const tab = await signedInWithProfile(as('a1'), as('a2'), { contract });
      expect([tab.auth.user(), tab.auth.accessToken()]).toEqual([{ username: 'editor' }, 'a1']);
    });

    it('leaves out a token that a later one has replaced', async () => {
      const tab = await browser.signedIn(as('a1'), { contract: { readTokens } });
      await refresh(tab, { token: 'a2' });
      expect(tab.auth.user()).toEqual({ username: 'editor' });
    });
  });
});
