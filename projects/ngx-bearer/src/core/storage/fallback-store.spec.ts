import { authGuard } from 'ngx-bearer';
import { settle } from '../../../spec/fake-clock';
import { FormPage, RoutedApp } from '../../../spec/routed-app';
import { STORED_V1 } from '../../../spec/stored-v1';
import { REFRESH, World, clearMarks, grant, track, useWorld } from '../../../spec/world';

describe('a passing fault of the store', () => {
  let world: World;
  useWorld((fresh) => (world = fresh));
  const fail = () => Promise.reject(new DOMException('Connection lost.', 'UnknownError'));
  const hang = () => new Promise(() => undefined);
  const routes = [{ path: 'form', component: FormPage, canActivate: [authGuard] }];

  for (const [name, fault] of [
    ['fails', fail],
    ['hangs', hang],
  ] as const) {
    it(`loses no tokens if it ${name} during a refresh`, async () => {
      const tab = await world.signedIn();
      track(tab.auth.refresh());
      await settle();
      world.storeFault = fault;
      await world.network.one(REFRESH).reply(200, grant(2));
      await world.clock.advance(12_000);
      world.storeFault = undefined;
      await world.clock.advance(5000);
      tab.close();
      expect(await (await world.open()).auth.getAccessToken()).toBe('a2');
    });
  }

  it('loses none to what another tab writes meanwhile', async () => {
    const tab = await world.signedIn();
    track(tab.auth.refresh());
    await settle();
    world.storeFault = fail;
    await world.network.one(REFRESH).reply(200, grant(2));
    world.storeFault = undefined;
    world.stored = world.stored!.replace('"remember"', `"activeAt":${Date.now()},$&`);
    await world.clock.advance(250);
    expect(world.stored).toContain('"r2"');
  });

  it('delays a start by as long as it lasts, and no login page shows', async () => {
    world.stored = STORED_V1;
    world.storeFault = fail;
    const app = RoutedApp.boot(world, routes);
    const request = app.get();
    await app.go('/form');
    await world.clock.advance(1000);
    expect(app.auth.status()).toBe('restoring');
    world.storeFault = undefined;
    await world.clock.advance(250);
    expect([await app.url(), app.events, request.settled]).toEqual(['/form', [], false]);
    expect(world.network.one('/data').token).toBe(await app.auth.getAccessToken());
  });

  it('delays a start by two seconds if one use hangs', async () => {
    world.stored = STORED_V1;
    world.storeFault = () => ((world.storeFault = undefined), hang());
    const app = RoutedApp.boot(world, routes);
    await app.go('/form');
    await world.clock.advance(2000);
    expect(await app.url()).toBe('/form');
  });

  it('leads on to the asked page if it outlasts the start', async () => {
    world.stored = STORED_V1;
    world.storeFault = fail;
    const app = RoutedApp.boot(world, routes);
    await app.go('/form');
    await world.clock.advance(2500);
    expect(await app.url()).toBe('/login?returnUrl=%2Fform');
    world.storeFault = undefined;
    await world.clock.advance(2000);
    expect(await app.url()).toBe('/form');
  });

  it('is not waited for or tried again where the browser denies the store', async () => {
    world.storeFault = () => Promise.reject(new DOMException('Denied.', 'SecurityError'));
    expect([(await world.open()).auth.status(), world.clock.pending]).toEqual(['signed-out', 0]);
  });

  it('is tried again a bounded number of times', async () => {
    const uses = (world.storeFault = jasmine.createSpy().and.callFake(fail));
    await world.open();
    await world.clock.advance(3_600_000);
    expect([uses.calls.count(), world.clock.pending]).toEqual([42, 0]);
  });

  it('does not undo a logout', async () => {
    (await world.signedIn()).close();
    world.storeFault = fail;
    const tab = await world.open();
    await tab.auth.logout();
    tab.close();
    world.storeFault = undefined;
    expect([(await world.open()).auth.status(), world.stored]).toEqual(['signed-out', null]);
  });

  it('does not let a session with remember: false outlive the browser', async () => {
    const tab = await world.open();
    await tab.login(grant(1), { remember: false });
    tab.close();
    clearMarks();
    world.storeFault = fail;
    const { auth } = await world.open();
    world.storeFault = undefined;
    await world.clock.advance(250);
    expect(auth.status()).toBe('signed-out');
  });

  it('is not what a store is taken for that answers after the app was destroyed', async () => {
    const tab = await world.signedIn();
    track(tab.auth.refresh());
    await settle();
    world.storeMs = 5;
    tab.close();
    await world.network.one(REFRESH).reply(200, grant(2));
    await world.clock.advance(10);
    expect(world.stored).toContain('"r2"');
  });
});
