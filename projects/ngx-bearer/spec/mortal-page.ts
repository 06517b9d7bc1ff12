import { HttpBackend, HttpRequest } from '@angular/common/http';
import { provideLocationMocks } from '@angular/common/testing';
import {
  EnvironmentInjector,
  NgZone,
  createEnvironmentInjector,
  provideZonelessChangeDetection,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter } from '@angular/router';
import { AuthConfig, AuthFeature, authGuard, guestGuard } from 'ngx-bearer';
import { Observable } from 'rxjs';
import { ATOMIC_STORE } from '../src/core/hooks';
import { FakeBrowser } from './fake-browser';
import { Exchange } from './fake-network';
import { Tab } from './tab';

/** A new one each time, since a shared promise would keep all who wait for it. */
const never = () => new Promise<never>(() => undefined);

const ROUTES = [
  { path: 'notes', canActivate: [authGuard], children: [] },
  { path: 'login', canActivate: [guestGuard], children: [] },
  { path: '', children: [] },
];

/**
 * A tab whose page can die as a real one does. Its injector is not destroyed: its timers,
 * listeners, channel, store and replies just stop, so none of its code runs again.
 */
export class MortalPage {
  readonly tab: Tab;
  /** Its calls. The server may still act on them after its death. */
  readonly exchanges: Exchange[] = [];
  isDead = false;
  private doom?: { writes: number; lastLands: boolean };
  private readonly cleanUps: (() => void)[] = [];
  private readonly onPageHide: EventListener[] = [];

  constructor(
    private readonly browser: FakeBrowser,
    config: Partial<AuthConfig> = {},
    features: AuthFeature[] = [],
    providersOf: (page: MortalPage) => any[] = () => [],
  ) {
    const zone = Object.assign(new ɵNoopNgZone(), {
      runOutsideAngular: (task) => this.owning(task),
    });
    const all = [
      // A root of its own, so that it has its own router and effects. An application would start too late to be owned.
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      provideZonelessChangeDetection(),
      provideRouter(ROUTES),
      provideLocationMocks(),
      browser.providers(config, features),
      { provide: ATOMIC_STORE, useValue: (change) => this.update(change) },
      { provide: NgZone, useValue: zone },
      { provide: HttpBackend, useValue: { handle: (request) => this.handle(request) } },
      providersOf(this),
    ];
    const parent = TestBed.inject(EnvironmentInjector);
    browser.startingPage = this;
    this.tab = this.owning(() => new Tab(createEnvironmentInjector(all, parent), browser.network));
  }

  get isDoomed() {
    return !!this.doom;
  }

  /** A reload or a closed tab. With `crash`, the page does not even hear `pagehide`. */
  die(how?: 'crash') {
    if (this.isDead) return;
    if (!how) this.onPageHide.forEach((listener) => listener(new Event('pagehide')));
    this.isDead = true;
    this.browser.locks?.freeAllOf(this);
    this.cleanUps.forEach((cleanUp) => cleanUp());
  }

  /** Dies in the middle of a use of the store, after this many more have ended. */
  dieAfter(writes: number, lastLands = false) {
    this.doom = { writes, lastLands };
  }

  private async update(change) {
    const { browser, doom } = this;
    if (this.isDead) return never();
    const isLast = doom && doom.writes-- === 0;
    if (!isLast || doom.lastLands) {
      await browser.updateStore((stored) => (this.isDead ? stored : change(stored)));
    }
    if (isLast) this.die();
    if (this.isDead) return never();
  }

  handle(request: HttpRequest<unknown>) {
    return new Observable<any>((subscriber) => {
      if (this.isDead) return;
      const { network } = this.browser;
      const index = network.all.length;
      const subscription = network.handle(request).subscribe({
        next: (event) => this.isDead || subscriber.next(event),
        error: (error) => this.isDead || subscriber.error(error),
        complete: () => this.isDead || subscriber.complete(),
      });
      this.exchanges.push(network.all[index]);
      return subscription;
    });
  }

  /** Notes the timers, listeners and channels that a task makes. */
  private owning<T>(task: () => T): T {
    const { setTimeout, addEventListener, BroadcastChannel } = window;
    const { cleanUps } = this;
    Object.assign(window, {
      setTimeout: (callback, ms) => {
        if (this.isDead) return 0;
        const id = setTimeout(callback, ms);
        cleanUps.push(() => clearTimeout(id));
        return id;
      },
      addEventListener: (type, listener, options) => {
        if (type === 'pagehide') return this.onPageHide.push(listener);
        addEventListener.call(window, type, listener, options);
        cleanUps.push(() => removeEventListener(type, listener, options));
      },
      BroadcastChannel: function (name: string) {
        const channel = new BroadcastChannel(name);
        cleanUps.push(() => channel.close());
        return channel;
      },
    });
    try {
      return task();
    } finally {
      Object.assign(window, { setTimeout, addEventListener, BroadcastChannel });
    }
  }
}
