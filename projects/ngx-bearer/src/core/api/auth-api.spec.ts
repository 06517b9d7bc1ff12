import fc from 'fast-check';
import { AuthError, authInterceptor, standardContract } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser, warnings } from '../../../spec/fake-browser';
import { grant, jwt } from '../../../spec/grants';
import { runs } from '../../../spec/property-runs';

describe('the reply to an auth call', () => {
  let browser: FakeBrowser;
  useFakeBrowser((fresh) => (browser = fresh));
  const nested = (levels: number) => `${'['.repeat(levels)}${']'.repeat(levels)}`;

  it("is judged by the contract's verdict before its status", async () => {
    const classify = (reply) =>
      reply.status === 404 ? 'unauthenticated' : standardContract.classify(reply);
    const tab = await browser.open({ contract: { classify } });
    const error = await tab.loginError(404, { message: 'No such user' });
    expect([error.code, error.serverMessage]).toEqual(['rejected', 'No such user']);
  });

  for (const prefix of [")]}',\n", ")]}'\n", "\uFEFF)]}',\r\n"]) {
    it(`may start with ${JSON.stringify(prefix)}`, async () =>
      expect((await browser.signedIn(prefix + JSON.stringify(grant(1)))).auth.roles()).toEqual([
        'editor',
      ]));
  }

  it('may be 100 levels deep, and no more', async () => {
    const tab = await browser.open();
    expect(await tab.loginError(200, `{"token":"a","x":${nested(99)}}`)).toBeUndefined();
    for (const levels of [100, 50_000]) {
      const error = await tab.loginError(200, `{"token":"a","x":${nested(levels)}}`);
      expect(error.message).toMatch(/^bad-reply.*100 levels/);
    }
  });

  it('may be 8 MiB, and no more', async () => {
    const tab = await browser.open();
    const padded = (text: string) => `{"token":"a","x":"${text}"}`;
    const room = 8 * 2 ** 20 - padded('').length;
    expect(await tab.loginError(200, padded('x'.repeat(room)))).toBeUndefined();
    for (const text of ['x'.repeat(room + 1), '管'.repeat(room / 2)]) {
      expect((await tab.loginError(200, padded(text))).message).toMatch(/^bad-reply.*8 MiB/);
    }
  });

  it('may hold 100,000 permissions', async () => {
    const permissions = Array.from({ length: 100_000 }, (_, index) => `right.${index}`);
    await browser.signedIn({ token: 'a', user: { permissions } });
    expect((await browser.open()).auth.hasPermission('right.99999')).toBeTrue();
  });

  it('has no claims if they are too deep', async () => {
    const { auth } = await browser.signedIn({ token: `e30.${btoa(`{"x":${nested(20_000)}}`)}.x` });
    expect([auth.claims(), auth.user()]).toEqual([null, null]);
  });

  describe('of any generated shape', () => {
    const word = fc.oneof(fc.constantFrom('admin', 'Super Admin', 'a,b', ' ', ','), fc.string());
    const time = fc.oneof(
      fc.double(),
      fc.nat(),
      fc.date({ noInvalidDate: true }).map((date) => date.toISOString()),
      fc.constantFrom('15m', '1e999', '.m', ''),
    );
    const key = fc.constantFrom(
      ...'user data role Role roles authorities permissions name authority id sub exp iat expires_in expiresAt refresh_expires_in refresh_token __proto__ x'.split(
        ' ',
      ),
    );
    const { record } = fc.letrec<any>((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        word,
        time,
        fc.jsonValue({ maxDepth: 1 }),
        fc.array(tie('value'), { maxLength: 3 }),
        tie('record'),
      ),
      record: fc.dictionary(key, tie('value'), { maxKeys: 5 }),
    }));

    /** Every name that a field for roles holds, read by the documented rule. */
    function named(value: any, under = ''): string[] {
      if (value && typeof value === 'object') {
        const isForRoles = (key) => /^(roles?|authorities)$/i.test(key);
        return Object.entries(value).flatMap(([key, inner]) =>
          named(inner, isForRoles(key) ? key : under && 'item'),
        );
      }
      const text = under ? `${value}` : '';
      if (under === 'item') return [text];
      return text
        .split(text.includes(',') || /^role$/i.test(under) ? ',' : /\s/)
        .map((name) => name.trim());
    }

    it('gives a session or an AuthError, a sane lifetime, and no role that it did not name', async () => {
      const tab = await browser.open({ storage: 'memory' });
      let withRoles = 0;
      const body = fc.oneof(
        {
          weight: 4,
          arbitrary: fc.tuple(record, record).map(([fields, claims]: any) => ({
            claims,
            text: JSON.stringify({ ...fields, token: jwt(claims) }),
          })),
        },
        fc.oneof(fc.json(), fc.string({ unit: 'binary' })).map((text) => ({ claims: {}, text })),
      );
      const property = fc.asyncProperty(body, async ({ claims, text }) => {
        browser.network.all.length = 0;
        const error = await tab.loginError(200, text);
        if (error) return error instanceof AuthError;
        const { auth } = tab;
        const names = named(JSON.parse(`[${JSON.stringify(claims)},${text}]`));
        withRoles += Math.sign(auth.roles().length);
        const end = auth.expiresAt();
        return (
          auth.roles().every((role) => names.includes(role)) &&
          (end === null || (Number.isFinite(end) && end >= Date.now())) &&
          (auth.userId() === null || typeof auth.userId() === 'string')
        );
      });
      await fc.assert(property, runs);
      expect(withRoles).toBeGreaterThan(runs.numRuns / 10);
    }, 600_000);
  });

  for (const [skipUrls, isIdle] of [
    [['/i18n'], true],
    [['https://api.test/i18n'], false],
  ] as const) {
    it(`says ${isIdle ? 'that' : 'not that'} ${skipUrls} is under no apiUrl`, async () => {
      await browser.open({ apiUrl: 'https://api.test', skipUrls });
      expect(warnings().includes('is under no apiUrl')).toBe(isIdle);
    });
  }

  it('gives no hint about an interceptor that only spells the URL in another way', async () => {
    const addBase = (request, next) => next(request.clone({ url: `.${request.url}` }));
    const tab = await browser.open({}, [], [addBase, authInterceptor]);
    expect((await tab.loginError(401)).message).not.toContain('skipInterceptors');
  });
});
