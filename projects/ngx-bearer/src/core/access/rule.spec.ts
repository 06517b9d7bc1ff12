import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';

describe('roles and permissions', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const holding = async (roles: unknown, contract = {}) =>
    (await browser.signedIn({ token: 'a', user: { roles, permissions: roles } }, { contract }))
      .auth;

  for (const [given, names] of [
    [
      ['a', 2, null],
      ['a', '2'],
    ],
    ['a', ['a']],
    [' a  b', ['a', 'b']],
    [' Super Admin,c, d', ['Super Admin', 'c', 'd']],
    [['Site Admin'], ['Site Admin']],
    [7, ['7']],
    [
      [{ authority: 'a' }, { name: 'b' }],
      ['a', 'b'],
    ],
    [null, []],
  ] as [unknown, string[]][]) {
    it(`are read from ${JSON.stringify(given)}`, async () => {
      const auth = await holding(given);
      expect([auth.roles(), auth.permissions()]).toEqual([names, names]);
    });
  }

  for (const [rule, met] of [
    ['admin', true],
    ['adm', false],
    ['Admin', false],
    [{ anyOf: ['x', 'admin'] }, true],
    [{ anyOf: ['x'] }, false],
    [{ anyOf: [] }, false],
    [{ allOf: ['admin', 'editor'] }, true],
    [{ allOf: ['admin', 'x'] }, false],
    [{ allOf: [] }, false],
  ] as const) {
    it(`${met ? 'meet' : 'do not meet'} ${JSON.stringify(rule)}`, async () => {
      const auth = await holding(['admin', 'editor']);
      expect([auth.hasRole(rule), auth.hasPermission(rule)]).toEqual([met, met]);
    });
  }

  it("go by the contract's wildcards", async () => {
    const auth = await holding(['posts.*'], {
      grants: (held, wanted) => wanted.startsWith(held.slice(0, -1)),
    });
    expect([auth.hasPermission('posts.write'), auth.hasPermission('users.manage')]).toEqual([
      true,
      false,
    ]);
  });

  it('refuse a bare array or nothing as a rule', async () => {
    const auth = await holding(['admin']);
    expect(() => auth.hasRole(['admin'] as any)).toThrowError(/{ anyOf: \["admin"] }/);
    expect(() => auth.hasRole(undefined as any)).toThrowError(/undefined is no rule.*anyOf/);
  });

  it('meet noneOf only for a user who has none of the names', async () => {
    const auth = await holding(['editor']);
    const lists = [['banned'], ['banned', 'editor'], []];
    expect(lists.map((noneOf) => auth.hasRole({ noneOf }))).toEqual([true, false, false]);
    auth.logout();
    expect(auth.hasRole({ noneOf: ['banned'] })).toBe(false);
  });
});
