import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { settle } from '../../../spec/fake-clock';
import { LOGIN, REFRESH, grant, jwt } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';

const ASP_NET_ROLE = 'http://schemas.microsoft.com/ws/2008/06/identity/claims/role';

describe('who is signed in', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));

  for (const [fields, roles] of [
    [{ role: 'Super Admin' }, ['Super Admin']],
    [{ Role: 'Super Admin, Editor' }, ['Super Admin', 'Editor']],
    [{ role: ['Super Admin', 'Editor'] }, ['Super Admin', 'Editor']],
    [{ roles: 'A B' }, ['A', 'B']],
    [{ Roles: ['A'] }, ['A']],
    [{ authorities: [{ authority: 'ROLE_ADMIN' }] }, ['ROLE_ADMIN']],
    [{ [ASP_NET_ROLE]: 'Super Admin' }, ['Super Admin']],
    [{ [ASP_NET_ROLE]: ['A', 'B'] }, ['A', 'B']],
    [{ roleId: 1, defaultRole: 'admin', availableRoles: ['admin'] }, []],
  ] as const) {
    for (const [place, body] of Object.entries({
      'the claims': { token: jwt(fields) },
      'the user': { token: 'a', user: fields },
      'the reply itself': { token: 'a', ...fields },
      'its data': { data: { token: 'a', ...fields } },
    })) {
      it(`has ${roles.length} roles by ${JSON.stringify(fields)} in ${place}`, async () =>
        expect((await browser.signedIn(body)).auth.roles()).toEqual(roles));
    }
  }

  const editor = { id: 1, roles: ['editor'] };
  for (const [path, profile] of Object.entries({
    user: { user: editor },
    data: { success: true, data: editor },
    'data?.user': { data: { user: editor } },
  })) {
    it(`has the roles in a profile's ${path} and not the JWT's, and dev mode names that field`, async () => {
      const tab = await browser.open({ paths: { profile: '/me' } });
      track(tab.auth.setSession({ accessToken: jwt({ roles: ['admin', 'editor'] }) }));
      await browser.network.one('/me').reply(200, profile);
      expect(tab.auth.roles()).toEqual(['editor']);
      expect(warnings()).toContain(`profile: from.profile?.${path} }`);
    });
  }

  for (const [field, warns] of [
    ['email', true],
    ['id', false],
  ] as const) {
    it(`is another user once the ${field} has changed, and dev mode ${warns ? 'suspects a rename' : 'says nothing'}`, async () => {
      const tab = await browser.open({ paths: { profile: '/me' } });
      track(tab.auth.setSession({ accessToken: 'a1' }));
      await browser.network.one('/me').reply(200, { [field]: 'old' });
      track(tab.auth.reloadUser());
      await settle();
      await browser.network.one('/me').reply(200, { [field]: 'new' });
      expect(tab.events).toEqual(['signed-in', 'signed-in']);
      expect(warnings().includes('If it was a rename')).toBe(warns);
    });
  }

  it('is the reply itself without its tokens, if that has the fields of a user', async () => {
    const user = { id: 3, username: 'admin', roles: ['ROLE_ADMIN'] };
    const tokens = { accessToken: 'a1', refreshToken: 'r1', tokenType: 'Bearer', expiresIn: 60 };
    expect((await browser.signedIn({ ...user, ...tokens })).auth.user()).toEqual(user);
  });

  it('lacks the roles that are no names, and dev mode says so', async () => {
    const roles = [{ id: 1, roleName: 'x' }, true, 'editor'];
    expect((await browser.signedIn({ token: 'a', user: { roles } })).auth.roles()).toEqual([
      'editor',
    ]);
    expect(warnings()).toContain('contract.readIdentity');
  });

  for (const [claims, user, id, userId] of [
    [{ sub: 'a' }, { id: 1 }, 0, '0'],
    [{ sub: 'a' }, { id: 1 }, undefined, 'a'],
    [{ sub: 'a' }, { id: 1 }, null, null],
    [{ sub: '' }, { id: 0, username: 'u' }, undefined, '0'],
    [{}, { id: {}, username: 'u', email: 'e' }, undefined, 'u'],
    [{}, { email: 'e' }, undefined, 'e'],
    [{}, { name: 'n' }, undefined, null],
  ] as const) {
    it(`has the userId ${userId} by ${JSON.stringify({ claims, user, id })}`, async () => {
      const contract = { readIdentity: () => ({ user, id }) };
      const { auth } = await browser.signedIn({ token: jwt(claims) }, { contract });
      expect(auth.userId()).toBe(userId);
      auth.logout();
      expect(auth.userId()).toBeNull();
    });
  }

  for (const profile of [
    { user: { username: 'u' } },
    { data: { id: 'u' } },
    { data: { user: { email: 'u' } } },
  ]) {
    it(`has a userId in the profile ${JSON.stringify(profile)}, and dev mode hints once`, async () => {
      const { auth } = await browser.open({ paths: { profile: '/me' } });
      browser.network.onRequest = (exchange) => exchange.reply(200, profile);
      await auth.setSession({ accessToken: 'a1' });
      expect([auth.userId(), auth.user()]).toEqual(['u', profile]);
      await auth.reloadUser();
      expect([auth.userId(), warnings().match(/To unwrap it/g)?.length]).toEqual(['u', 1]);
    });
  }

  describe('after a refresh', () => {
    const admin = { user: { name: 'admin', roles: ['admin'] } };

    async function refresh(tab, body: object) {
      track(tab.auth.refresh());
      await settle();
      await browser.network.one(REFRESH).reply(200, { token: 'a2', ...body });
    }

    for (const [body, roles] of [
      [{ user: { roles: ['user'] } }, ['user']],
      [{ user: { roles: [] } }, []],
      [{ user: { roles: null } }, []],
      [{ roles: ['user'] }, ['user']],
      [{ data: { roles: ['user'] } }, ['user']],
      [{ user: { role: 'user' } }, ['user']],
      [{ data: { user: { roles: ['user'] } } }, ['user']],
      [{ token: jwt({ roles: ['user'] }) }, ['user']],
      [{ user: { name: 'admin' } }, ['admin']],
      [{ user: null }, ['admin']],
      [{}, ['admin']],
    ] as const) {
      it(`that says ${JSON.stringify(body)} has the roles [${roles}], and keeps them`, async () => {
        const tab = await browser.signedIn(grant(1, admin));
        await refresh(tab, body);
        expect([tab.auth.roles(), tab.auth.user().name]).toEqual([roles, 'admin']);
        await refresh(tab, { token: 'token' in body ? body.token : 'a3' });
        expect((await browser.open()).auth.roles()).toEqual(roles);
      });
    }

    it("has the newest rights wherever the app's contract reads them", async () => {
      const readIdentity = ({ login }) => ({
        user: login.me,
        roles: login.me.level,
        permissions: Object.keys(login.me.rights),
      });
      const me = { level: 'admin', rights: { read: true, write: true } };
      const tab = await browser.signedIn(grant(1, { me }), { contract: { readIdentity } });
      await refresh(tab, { me: { level: 'user', rights: { read: true } } });
      expect([tab.auth.roles(), tab.auth.permissions()]).toEqual([['user'], ['read']]);
    });

    it('has the profile loaded again if the rights changed, and only then', async () => {
      const tab = await browser.open({ contract: { profile: () => ({ url: '/me' }) } });
      track(tab.auth.login({}));
      await browser.network.one(LOGIN).reply(200, grant(1, admin));
      await browser.network.one('/me').reply(200, { roles: ['admin'] });
      await refresh(tab, admin);
      expect(browser.network.open()).toEqual([]);
      await refresh(tab, { user: { roles: ['user'] } });
      await browser.network.one('/me').reply(200, { roles: ['user'] });
      expect(tab.auth.roles()).toEqual(['user']);
    });
  });
});
