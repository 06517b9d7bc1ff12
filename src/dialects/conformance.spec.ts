import { firstValueFrom, forkJoin } from 'rxjs';
import { TRANSPORTS, useMswTabs } from '../../projects/ngx-bearer/spec/msw-tabs';
import { failureOf } from '../../projects/ngx-bearer/spec/outcomes';
import { Backend, createBackend } from '../backend/create-backend';
import { clients } from './clients';
import { BackendName } from './servers';

interface Expected {
  /** The server's words for a wrong password. */
  message?: string;
  /** A password that the server refuses. Default: `'wrong'`. */
  refused?: string;
  seconds: number;
  /** What the editor holds. */
  roles?: string[];
  permissions?: string[];
  /** What the editor may not call. */
  forbidden?: [method: string, url: string];
  renews?: 'ahead' | 'always';
}

const NOTES = ['Renew the domain', 'Review the release notes'];
const USERS: [string, string] = ['GET', '/api/users'];
const EDITOR = { roles: ['editor'], permissions: ['posts.read', 'posts.write'], forbidden: USERS };
const STANDARD = { message: 'Wrong username or password.', seconds: 1800, ...EDITOR };
const EXPECTED: Record<BackendName, Expected> = {
  standard: { ...STANDARD, renews: 'ahead' },
  'refresh-token': { ...STANDARD, renews: 'always' },
  'refresh-cookie': { ...STANDARD, renews: 'always' },
  blacklist: { message: '用户名或密码错误', seconds: 3600, ...EDITOR, renews: 'ahead' },
  sliding: {
    message: 'wrong account or password',
    seconds: 30,
    permissions: ['1', '2'],
    forbidden: USERS,
  },
  cookie: {
    message: 'Login failed',
    seconds: 21_600,
    permissions: EDITOR.permissions,
    forbidden: ['GET', '/api/manage/users'],
  },
  redirect: { message: 'Wrong account or password', seconds: 86_400 },
  redis: { message: '账号或密码错误', seconds: 7200 },
  'access-token': { seconds: 36_000, roles: ['editor'] },
  mso: { seconds: 1800 },
  raw: {
    message: 'Wrong account or password',
    seconds: 1800,
    permissions: ['1'],
    forbidden: USERS,
  },
  'single-session': {
    message: 'Account and password must not be blank',
    refused: '',
    seconds: 2_592_000,
  },
  koa: { message: 'Wrong username or password', seconds: 60, forbidden: USERS },
  blog: {
    message: 'wrong username or password',
    seconds: 300,
    forbidden: ['POST', '/api/blog/edit'],
  },
};

for (const transport of TRANSPORTS) {
  describe(`over ${transport}`, () => {
    const apps = useMswTabs();
    let backend: Backend;
    const open = () => apps.open(clients[backend.name], transport);
    const count = async (call: string) =>
      (await backend.server.calls()).filter((entry) => entry.call === call).length;

    function serve(name: BackendName) {
      backend = createBackend(name, { apiUrl: '/api', storage: 'memory' });
      apps.serve(...backend.handlers);
    }

    async function signedIn(username = 'editor') {
      const app = open();
      await app.login(username);
      return app;
    }

    /** Stops the clock on a whole second, which is what a JWT counts in. */
    function passTime(seconds: number) {
      const now = Math.ceil(Date.now() / 1000 + seconds) * 1000;
      (jasmine.isSpy(Date.now) ? (Date.now as jasmine.Spy) : spyOn(Date, 'now')).and.returnValue(
        now,
      );
    }

    for (const [name, expected] of Object.entries(EXPECTED) as [BackendName, Expected][]) {
      describe(`the ${name} backend`, () => {
        beforeEach(() => serve(name));
        const parallel = (app: ReturnType<typeof open>) =>
          firstValueFrom(forkJoin(Array.from({ length: 5 }, () => app.http.get('/api/notes'))));

        it('refuses a wrong password in its own words, and serves a guest public calls only', async () => {
          const app = open();
          const error = await failureOf(app.login('editor', expected.refused ?? 'wrong'));
          expect([error.code, error.serverMessage, app.auth.isAuthenticated()]).toEqual([
            'rejected',
            expected.message,
            false,
          ]);
          expect((await app.get('/api/news')).length).toBe(3);
          expect((await failureOf(app.get('/api/notes'))).status).toBe(401);
        });

        it('signs in, with rights and a lifetime, and serves parallel protected calls', async () => {
          passTime(0);
          const app = await signedIn();
          expect([app.auth.roles(), app.auth.permissions()]).toEqual([
            expected.roles ?? [],
            expected.permissions ?? [],
          ]);
          expect(app.auth.expiresAt()! - Date.now()).toBe(expected.seconds * 1000);
          expect(await parallel(app)).toEqual(Array(5).fill(NOTES));
        });

        it(
          expected.renews === 'always'
            ? 'renews an expired token once'
            : 'signs out when the token expires',
          async () => {
            const app = await signedIn();
            await backend.server.expire();
            if (expected.renews === 'always') {
              expect([await parallel(app), await count('refresh')]).toEqual([
                Array(5).fill(NOTES),
                1,
              ]);
            } else {
              expect([(await failureOf(parallel(app))).status, app.auth.status()]).toEqual([
                401,
                'signed-out',
              ]);
            }
          },
        );

        if (expected.renews) {
          it('renews ahead of expiry', async () => {
            const app = await signedIn();
            passTime(expected.seconds * 0.8);
            const renewed = firstValueFrom(app.auth.events$);
            expect([await parallel(app), await renewed, await count('refresh')]).toEqual([
              Array(5).fill(NOTES),
              { type: 'refreshed' },
              1,
            ]);
          });
        }

        if (expected.forbidden) {
          it('forbids without touching the session', async () => {
            const app = await signedIn();
            const error = await failureOf(firstValueFrom(app.http.request(...expected.forbidden!)));
            expect([error.status, await count('refresh'), await app.get('/api/notes')]).toEqual([
              403,
              0,
              NOTES,
            ]);
          });
        }

        it(
          name === 'redirect' ? 'names no user' : 'tells users apart, and knows one again',
          async () => {
            const app = open();
            const ids: unknown[] = [];
            for (const username of ['editor', 'admin', 'editor']) {
              await app.login(username);
              ids.push(app.auth.userId());
            }
            expect(ids).toEqual(
              name === 'redirect'
                ? [null, null, null]
                : [jasmine.any(String), jasmine.any(String), ids[0]],
            );
            expect(new Set(ids).size).toBe(name === 'redirect' ? 1 : 2);
          },
        );

        it('keeps the session through a fault of the server', async () => {
          const app = await signedIn();
          await backend.server.setOutage('fault');
          expect((await failureOf(app.get('/api/notes'))).status).toBeGreaterThanOrEqual(500);
          expect([(await failureOf(app.login('editor'))).code, app.auth.status()]).toEqual([
            'unavailable',
            'signed-in',
          ]);
        });

        it('survives a reload, and stays signed out after a logout', async () => {
          const first = await signedIn();
          const user = first.auth.user();
          first.injector.destroy();
          const second = open();
          expect([await second.get('/api/notes'), second.auth.user()]).toEqual([NOTES, user]);
          await second.auth.logout();
          expect(await open().auth.getAccessToken()).toBeNull();
          const logouts = (await backend.server.calls()).filter(({ call }) => call === 'logout');
          expect(logouts.map(({ outcome }) => outcome)).toEqual(expected.renews ? ['ok'] : []);
        });
      });
    }

    describe('the oddities:', () => {
      it('sliding outlives its token while it is used', async () => {
        serve('sliding');
        const app = await signedIn();
        for (let round = 0; round < 3; round++) {
          passTime(25);
          const renewed = firstValueFrom(app.auth.events$);
          expect([await app.get('/api/notes'), await renewed]).toEqual([
            NOTES,
            { type: 'refreshed' },
          ]);
          expect(await app.auth.getAccessToken()).toMatch(/^[A-Za-z\d+/]+=+$/);
          expect([app.auth.claims(), app.auth.userId()]).toEqual([null, '2']);
        }
      });

      it("cookie adds a group's authorities to a route's", async () => {
        serve('cookie');
        await backend.server.setRoles('viewer', [], ['users.manage']);
        expect((await failureOf((await signedIn('viewer')).get('/api/manage/users'))).status).toBe(
          403,
        );
        expect(await (await signedIn('admin')).get('/api/manage/users')).toEqual({
          path: '/users',
        });
      });

      it('redirect verifies an optional login', async () => {
        serve('redirect');
        expect([
          await open().get('/api/verify'),
          await (await signedIn()).get('/api/verify'),
        ]).toEqual([{ status: 'fail' }, { status: 'success' }]);
      });

      it('redirect gives every login one token, and verifies it by query', async () => {
        serve('redirect');
        const tokens = [
          await (await signedIn()).auth.getAccessToken(),
          await (await signedIn('admin')).auth.getAccessToken(),
        ];
        const verify = async (ip) =>
          (await fetch(`/api/verify?token=${tokens[0]}&currentIp=${ip}`)).json();
        expect([tokens[0], await verify(''), await verify('127.0.0.2')]).toEqual([
          tokens[1],
          { status: 'success' },
          { status: 'fail' },
        ]);
      });

      it('mso answers a forged token with an empty 200', async () => {
        serve('mso');
        const reply = await fetch('/api/notes', { headers: { Authorization: 'mso forged' } });
        expect([reply.status, await reply.text()]).toEqual([200, '']);
      });

      it('access-token needs its language header, and has live roles', async () => {
        serve('access-token');
        expect((await fetch('/api/login', { method: 'POST' })).status).toBe(400);
        const { auth } = await signedIn();
        await backend.server.setRoles('editor', ['admin']);
        await auth.reloadUser();
        expect(auth.roles()).toEqual(['admin']);
      });

      it('mso means "nothing found" by code -1', async () => {
        serve('mso');
        const app = await signedIn();
        expect([
          await app.get('/api/movies/person/item?id=9'),
          (await app.get('/api/movies/person/list')).data.length,
        ]).toEqual([{ code: -1, data: null }, 3]);
      });

      it('raw gives no permission for 0, and passes OPTIONS', async () => {
        serve('raw');
        expect([
          (await signedIn('viewer')).auth.permissions(),
          (await fetch('/api/users', { method: 'OPTIONS' })).status,
        ]).toEqual([[], 200]);
      });

      it('single-session creates an account, and displaces an earlier token', async () => {
        serve('single-session');
        const first = await signedIn('newcomer');
        const elsewhere = apps.open({ ...clients[backend.name], storage: 'memory' });
        expect((await failureOf(elsewhere.login('newcomer', ''))).reply.status).toBe(400);
        await elsewhere.login('newcomer', 'other');
        expect(elsewhere.auth.userId()).not.toBe(first.auth.userId());
        expect(await first.get('/api/notes')).toEqual(NOTES);
        await elsewhere.login('newcomer');
        expect([
          (await failureOf(first.get('/api/notes'))).status,
          await elsewhere.get('/api/notes'),
        ]).toEqual([401, NOTES]);
      });

      it('koa makes a role of a boolean', async () => {
        serve('koa');
        const app = await signedIn('admin');
        expect([app.auth.roles(), await firstValueFrom(app.http.post('/api/home', {}))]).toEqual([
          ['admin'],
          { code: 0, data: 'admin' },
        ]);
      });

      it('blog accepts a token well past its exp', async () => {
        serve('blog');
        const app = await signedIn();
        passTime(250);
        expect(app.auth.claims()!.exp).toBeLessThan(Date.now() / 1000);
        expect([
          (await firstValueFrom(app.http.post<any>('/api/blog/edit', { id: 2 }))).code,
          (await firstValueFrom(app.http.post<any>('/api/blog/add', {}))).code,
          (await firstValueFrom(app.http.put<any>('/api/blogs/2', {}))).code,
          (await app.get('/api/blogs')).data.length,
        ]).toEqual([200, 200, 200, 2]);
      });
    });
  });
}
