import { RouterTestingHarness } from '@angular/router/testing';
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { provideLocationMocks } from '@angular/common/testing';
import { TestBed } from '@angular/core/testing';
import { Router, provideRouter } from '@angular/router';
import {
  AuthService,
  ExternalLogin,
  authInterceptor,
  injectAuthFetch,
  injectIdleDeadline,
  injectLogin,
  roleGuard,
  withIdleTimeout,
  withUserInitializer,
} from 'ngx-bearer';
import { AuthTestingController, provideAuthTesting } from 'ngx-bearer/testing';
import { settle } from '../../spec/fake-clock';
import { FormPage } from '../../spec/routed-tab';

function setUp(...providers: unknown[]) {
  TestBed.configureTestingModule({ providers });
  return { auth: TestBed.inject(AuthService), controller: TestBed.inject(AuthTestingController) };
}

describe('provideAuthTesting', () => {
  it('gives a signed-in user at once, with no HTTP, storage or timer', async () => {
    const spies = [
      spyOn(XMLHttpRequest.prototype, 'open'),
      spyOn(indexedDB, 'open'),
      spyOn(window, 'setTimeout'),
    ];
    const user = { name: 'editor' };
    const { auth } = setUp(
      provideAuthTesting({ user, roles: ['editor'], permissions: ['posts.write'] }),
    );
    expect(auth.user()).toBe(user);
    expect([
      auth.status(),
      auth.hasRole({ anyOf: ['admin', 'editor'] }),
      auth.hasPermission('users.manage'),
    ]).toEqual(['signed-in', true, false]);
    await auth.refresh();
    await auth.logout();
    await expectAsync(auth.refresh()).toBeRejected();
    expect(spies.map((spy) => spy.calls.count())).toEqual([0, 0, 0]);
  });

  it('signs in and out, changes roles and expires, each at once', () => {
    const { auth, controller } = setUp(provideAuthTesting());
    const events: unknown[] = [];
    auth.events$.subscribe((event) => events.push(event));
    controller.setRoles(['admin']);
    expect(auth.roles()).toEqual(['admin']);
    controller.expire();
    expect(auth.roles()).toEqual([]);
    controller.signIn({ user: 'viewer' });
    expect([auth.user(), auth.roles()]).toEqual(['viewer', []]);
    controller.signOut();
    expect(events).toEqual([
      { type: 'signed-out', reason: 'expired' },
      { type: 'signed-in' },
      { type: 'signed-out', reason: 'logout' },
    ]);
  });

  it('starts signed out for a null user, and lets a login fail once', async () => {
    const { auth, controller } = setUp(provideAuthTesting({ user: null }));
    expect(auth.status()).toBe('signed-out');
    controller.failNextLogin('Wrong password');
    await expectAsync(auth.login({})).toBeRejectedWith(
      jasmine.objectContaining({ code: 'rejected', serverMessage: 'Wrong password' }),
    );
    await auth.login({});
    expect(auth.status()).toBe('signed-in');
  });

  it("uses the real guards, with the app's URLs and wildcards", async () => {
    const routes = [
      { path: 'admin', canMatch: [roleGuard('admin')], children: [] },
      { path: 'no', children: [] },
    ];
    const config = { forbiddenUrl: '/no', contract: { grants: (held) => held === '*' } };
    const { controller } = setUp(
      provideAuthTesting({}, config),
      provideRouter(routes),
      provideLocationMocks(),
    );
    const router = TestBed.inject(Router);
    await router.navigateByUrl('/admin');
    expect(router.url).toBe('/no');
    controller.setRoles(['*']);
    await router.navigateByUrl('/admin');
    expect(router.url).toBe('/admin');
    controller.setRoles([]);

    await settle();
    expect(router.url).toBe('/no');
  });

  it('closes a guarded page before a sign-out returns', async () => {
    const routes = [
      { path: 'form', component: FormPage, canActivate: [roleGuard('editor')] },
      { path: '**', children: [] },
    ];
    const { controller } = setUp(
      provideAuthTesting({ roles: ['editor'] }),
      provideRouter(routes),
      provideLocationMocks(),
    );
    await RouterTestingHarness.create('/form');
    controller.signOut();
    expect(FormPage.log.at(-1)).toBe('destroyed');
  });

  for (const first of [true, false]) {
    it(`works ${first ? 'before' : 'after'} provideHttpClientTesting`, () => {
      const http = [
        provideHttpClient(withInterceptors([authInterceptor])),
        provideHttpClientTesting(),
      ];
      setUp(first ? [provideAuthTesting(), http] : [http, provideAuthTesting()]);
      TestBed.inject(HttpClient).get('/api/notes').subscribe();
      const backend = TestBed.inject(HttpTestingController);
      expect(backend.expectOne('/api/notes').request.headers.get('Authorization')).toBe(
        'Bearer test-token',
      );
      backend.verify();
    });
  }

  it('locks and unlocks, and holds the requests meanwhile', () => {
    const { auth, controller } = setUp(
      provideAuthTesting({ user: { name: 'editor' }, roles: ['editor'] }),
      provideHttpClient(withInterceptors([authInterceptor])),
      provideHttpClientTesting(),
    );
    const http = TestBed.inject(HttpTestingController);
    controller.lock();
    TestBed.inject(HttpClient).get('/api/notes').subscribe();
    http.expectNone('/api/notes');
    expect([auth.isLocked(), auth.status(), auth.roles()]).toEqual([true, 'signed-in', ['editor']]);
    controller.unlock();
    http.expectOne('/api/notes');
    expect(auth.isLocked()).toBe(false);
  });

  it('tells its users apart', () => {
    const { auth, controller } = setUp(provideAuthTesting({ user: { id: 7 } }));
    const ids = [auth.userId()];
    for (const identity of [{ id: 'x' }, {}, {}]) {
      controller.signIn(identity);
      ids.push(auth.userId());
    }
    expect([ids.slice(0, 2), new Set(ids).size]).toEqual([['7', 'x'], 4]);
  });

  it('answers loginWith and updateWith without a server, or fails them once', async () => {
    const { auth, controller } = setUp(provideAuthTesting({ user: null }));
    const request = { url: '/any' };
    const outcome = (call) =>
      call.then(
        ({ status }) => status,
        (error) => error.serverMessage ?? error.code,
      );
    controller.failNextLogin('Taken');
    controller.failNextUpdate('Typo');
    expect([
      await outcome(auth.updateWith(request)),
      await outcome(auth.loginWith(request)),
      await outcome(auth.loginWith(request)),
      await outcome(auth.updateWith(request)),
      await outcome(auth.updateWith(request)),
    ]).toEqual(['no-session', 'Taken', 200, 'Typo', 200]);
  });

  it('refuses a login with field errors, and tells what was sent', async () => {
    const { auth, controller } = setUp(provideAuthTesting({ user: null }));
    controller.failNextLogin('Check the form.', 'rejected', {
      status: 422,
      body: { errors: { email: ['Unknown'] } },
    });
    const error = await auth
      .login({ email: 'editor' }, { remember: false })
      .catch((failure) => failure);
    await auth.loginWith({ url: '/users', body: { email: 'viewer' } });
    expect([error.reply.status, error.reply.body.errors]).toEqual([422, { email: ['Unknown'] }]);
    expect(controller.logins()).toEqual([
      { credentials: { email: 'editor' }, remember: false },
      { credentials: { email: 'viewer' } },
    ]);
  });

  it('changes the user by updateWith, within the same sign-in', async () => {
    const { auth, controller } = setUp(
      provideAuthTesting({ user: { username: 'editor' }, roles: ['editor'] }),
    );
    controller.answerNextUpdate({ user: { username: 'viewer' } }, { ok: true });
    const request = { url: '/user', body: { username: 'viewer' } };
    expect((await auth.updateWith(request)).body).toEqual({ ok: true });
    expect([auth.user(), auth.userId(), auth.roles(), controller.updates()]).toEqual([
      { username: 'viewer' },
      'editor',
      ['editor'],
      [request],
    ]);
  });

  it('asks for a code, and takes it or the recovery code', async () => {
    const { auth, controller } = setUp(provideAuthTesting({ user: null }));
    const login = TestBed.runInInjectionContext(injectLogin);
    for (const fields of [{ code: '012 345' }, { recoveryCode: 'spare' }]) {
      controller.signOut();
      controller.askForCode('012345', { recoveryCode: 'spare' });
      expect([
        await login.submit({ username: 'editor' }),
        login.step()?.kind,
        login.error(),
      ]).toEqual([false, 'totp', null]);
      expect([await login.answer({ code: '1' }), login.error()?.serverMessage]).toEqual([
        false,
        'That code is not right.',
      ]);
      expect([await login.answer(fields), auth.isAuthenticated()]).toEqual([true, true]);
    }
  });
});

describe('provideAuthTesting, for tokens and features', () => {
  function setUp(...given: Parameters<typeof provideAuthTesting>) {
    TestBed.configureTestingModule({ providers: [provideAuthTesting(...given)] });
    return { auth: TestBed.inject(AuthService), controller: TestBed.inject(AuthTestingController) };
  }

  it('gives user$ and accessToken at once, and another token for a refused one', async () => {
    const { auth, controller } = setUp({ user: { id: 1 } }, { paths: { profile: '/me' } });
    const users: unknown[] = [];
    auth.user$.subscribe((user) => users.push(user));
    expect([auth.accessToken(), await auth.getAccessToken({ refused: 'test-token' })]).toEqual([
      'test-token',
      'test-token-2',
    ]);
    controller.signIn({ user: { id: 2 }, accessToken: 'own' });
    expect(auth.accessToken()).toBe('own');
    controller.signOut();
    expect([users, auth.accessToken()]).toEqual([[{ id: 1 }, { id: 2 }, null], null]);
  });

  for (const [accessToken, header] of [
    [undefined, 'Bearer test-token'],
    [null, null],
  ] as const) {
    it(`gives injectAuthFetch the header ${header}, for the token ${accessToken}`, async () => {
      const { auth } = setUp({ accessToken });
      const spy = spyOn(window, 'fetch').and.resolveTo(new Response());
      await TestBed.runInInjectionContext(injectAuthFetch)('/api/notes');
      expect(new Headers(spy.calls.argsFor(0)[1]!.headers).get('Authorization')).toBe(header);
      expect([auth.isAuthenticated(), await auth.getAccessToken()]).toEqual([
        true,
        header && 'test-token',
      ]);
    });
  }

  it('runs the features that it is given', async () => {
    const loads = jasmine.createSpy();
    setUp({}, {}, withIdleTimeout({ afterMs: 60_000 }), withUserInitializer(loads));
    const deadline = TestBed.runInInjectionContext(injectIdleDeadline);
    await settle();
    expect([deadline()! > Date.now(), loads.calls.count()]).toEqual([true, 1]);
  });

  it('notes an external login, and can fail it', async () => {
    const { controller } = setUp({ user: null });
    const external = TestBed.inject(ExternalLogin);
    await external.start('google', { returnUrl: '/cart' });
    controller.failExternalLogin('Cancelled');
    expect([controller.externalLogins(), external.error()?.serverMessage]).toEqual([
      [{ provider: 'google', returnUrl: '/cart' }],
      'Cancelled',
    ]);
  });
});
