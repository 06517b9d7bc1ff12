import {
  EnvironmentInjector,
  ErrorHandler,
  createEnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { authGuard, onUserLeft, withReauthentication } from 'ngx-bearer';
import { FakeBrowser, useFakeBrowser } from '../../../spec/fake-browser';
import { REFRESH } from '../../../spec/grants';
import { track } from '../../../spec/outcomes';
import { FormPage, RoutedTab, grantFor } from '../../../spec/routed-tab';

describe('when a user leaves', () => {
  let browser: FakeBrowser;
  let app: RoutedTab;
  let errors: unknown[];
  useFakeBrowser((fresh) => ([browser, errors] = [fresh, []]));

  async function onForm(features: any[] = [], id: string | null = 'first') {
    const handler = { handleError: (error) => errors.push(error) };
    TestBed.configureTestingModule({ providers: [{ provide: ErrorHandler, useValue: handler }] });
    app = RoutedTab.boot(
      browser,
      [{ path: 'form', component: FormPage, canActivate: [authGuard] }],
      {},
      features,
    );
    await app.login(grantFor(id ?? undefined, 1));
    await app.go('/form');
    FormPage.log = [];
    TestBed.runInInjectionContext(() => onUserLeft(() => FormPage.log.push('left')));
  }

  async function refresh(status: number, body?: object) {
    track(app.auth.refresh());
    await app.url();
    await browser.network.one(REFRESH).reply(status, body);
  }
  const revoke = () => refresh(401);
  const logInAs = (id?: string) => () => app.login(grantFor(id, 2));
  const lock = () => [withReauthentication()];
  const [CLOSED, REBUILT] = [
    ['left', 'destroyed'],
    ['left', 'destroyed', 'built'],
  ];

  for (const [what, features, steps, log, reason] of [
    ['a logout', [], [() => void app.auth.logout()], CLOSED, 'logout'],
    [
      "another tab's logout",
      [],
      [async () => void (await browser.open()).auth.logout()],
      CLOSED,
      'logout',
    ],
    ['a revocation', [], [revoke], CLOSED, 'rejected'],
    ['a revocation and a logout', [], [revoke, () => void app.auth.logout()], CLOSED, 'logout'],
    ["a revocation and the user's return", [], [revoke, logInAs('first')], REBUILT, null],
    ["another user's login", [], [logInAs('second')], REBUILT, null],
    [
      'a refresh that names another user',
      [],
      [() => refresh(200, grantFor('second', 2))],
      REBUILT,
      null,
    ],
    ["the same user's login", [], [logInAs('first')], [], null],
    ['a refresh', [], [() => refresh(200, grantFor('first', 2))], [], null],
    ['a lock', lock(), [revoke], [], 'rejected'],
    ['a lock and an unlock', lock(), [revoke, logInAs('first')], [], null],
    ['a lock that is given up', lock(), [revoke, () => app.go('/public')], CLOSED, 'rejected'],
    ['a lock and a logout', lock(), [revoke, () => void app.auth.logout()], CLOSED, 'logout'],
    ['a lock and another user', lock(), [revoke, logInAs('second')], REBUILT, null],
  ] as any) {
    it(`${what} logs [${log}], with the signOutReason ${reason}`, async () => {
      await onForm(features);
      for (const step of steps) {
        await step();
        await app.url();
      }
      expect([FormPage.log, app.auth.signOutReason()]).toEqual([log, reason]);
    });
  }

  it('without a userId, every login is a leaving', async () => {
    await onForm([], null);
    await logInAs()();
    await app.url();
    expect(FormPage.log).toEqual(REBUILT);
  });

  it("a guest's logout is no leaving, and has no reason", async () => {
    const { auth, injector } = await browser.open();
    const cleanUp = jasmine.createSpy();
    runInInjectionContext(injector, () => onUserLeft(cleanUp));
    await auth.logout();
    expect([cleanUp.calls.count(), auth.signOutReason()]).toEqual([0, null]);
  });

  it("a clean-up's request fails unsent, and its throw stops nothing", async () => {
    await onForm();
    const failure = new Error('No dialog');
    const seen: any[] = [];
    TestBed.runInInjectionContext(() => {
      onUserLeft(() => {
        throw failure;
      });
      onUserLeft(() => seen.push(app.get(), app.auth.accessToken()));
    });
    await logInAs('second')();
    await app.url();
    expect([seen[0].error.status, seen[1], browser.network.sent('/data')]).toEqual([401, null, []]);
    expect([errors, FormPage.log]).toEqual([[failure], REBUILT]);
  });

  it('a clean-up ends with its injection context', async () => {
    await onForm();
    const context = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const cleanUp = jasmine.createSpy();
    runInInjectionContext(context, () => onUserLeft(cleanUp));
    await logInAs('second')();
    context.destroy();
    await logInAs('third')();
    expect(cleanUp).toHaveBeenCalledTimes(1);
  });

  it('onUserLeft refuses anything but a function', () =>
    expect(() => TestBed.runInInjectionContext(() => onUserLeft(undefined as any))).toThrowError(
      /with a function/,
    ));
});
