import {
  HttpBackend,
  HttpInterceptorFn,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { EnvironmentInjector, createEnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  AuthConfig,
  AuthFeature,
  SessionStore,
  authInterceptor,
  provideAuth,
  withSessionStore,
} from 'ngx-bearer';
import { ATOMIC_STORE } from '../src/core/hooks';
import { FakeClock, settle } from './fake-clock';
import { FakeLocks } from './fake-locks';
import { FakeNetwork } from './fake-network';
import { grant } from './grants';
import { Tab } from './tab';

export function marksInLocalStorage() {
  return Object.keys(localStorage).filter((name) => name.startsWith('ngx-bearer-'));
}

export function clearMarks() {
  for (const [name] of document.cookie.matchAll(/ngx-bearer-[\w-]+/g))
    document.cookie = `${name}=;path=/;max-age=0`;
  for (const name of marksInLocalStorage()) localStorage.removeItem(name);
  sessionStorage.clear();
}

/** All specs share one page, and Angular would send a leftover XSRF cookie with the next one's requests. */
export function clearCookiesAndStorage() {
  for (const pair of document.cookie.split('; '))
    document.cookie = `${pair.split('=')[0]}=;path=/;max-age=0`;
  localStorage.clear();
  sessionStorage.clear();
}

/** A browser under the test's control: its clock, its network, one store and the tabs on it. */
export class FakeBrowser {
  readonly clock = new FakeClock();
  readonly network = new FakeNetwork();
  readonly tabs: Tab[] = [];
  stored: string | null = null;
  /** False: the store is one of the app's own, which turns Web Locks off. */
  standsInForIndexedDb = false;
  /** Absent, as on plain HTTP. */
  locks?: FakeLocks;
  /** The page that is starting, which will own the locks that it takes. */
  startingPage: object = this;
  /** How long the store takes to act, and then to say so. */
  storeMs = 0;
  /** Runs before each use of the store. It may throw or hang. */
  storeFault?: (change: (value: string | null) => string | null) => Promise<unknown> | void;
  /** False: messages between tabs are lost, as for a tab that sleeps. */
  messagesArrive = true;
  private readonly realChannel = BroadcastChannel;

  constructor() {
    Object.defineProperty(navigator, 'locks', {
      get: () => this.locks?.managerFor(this.startingPage),
      configurable: true,
    });
    const channels = new Set<any>();
    const arrive = () => this.messagesArrive;
    window.BroadcastChannel = class {
      constructor(readonly name: string) {
        channels.add(this);
      }
      postMessage(message: unknown) {
        const data = structuredClone(message);
        for (const other of channels) {
          if (other === this || other.name !== this.name || !arrive()) continue;
          queueMicrotask(
            () => channels.has(other) && other.onmessage({ data: structuredClone(data) }),
          );
        }
      }
      close() {
        channels.delete(this);
      }
    } as any;
  }

  useWebLocks() {
    this.standsInForIndexedDb = true;
    this.locks = new FakeLocks();
  }

  providers(
    config: Partial<AuthConfig> = {},
    features: AuthFeature[] = [],
    interceptors: HttpInterceptorFn[] = [authInterceptor],
  ) {
    const update = (change) => this.updateStore(change);
    class Store implements SessionStore {
      read = () => Promise.reject(new Error('update takes its place'));
      write = this.read;
      update = update;
    }

    const store = this.standsInForIndexedDb
      ? { providers: [{ provide: ATOMIC_STORE, useValue: update }] }
      : withSessionStore(Store);
    return [
      provideAuth({ apiUrl: '/api', ...config }, store, ...features),
      provideHttpClient(withInterceptors(interceptors)),
      { provide: HttpBackend, useValue: this.network },
    ];
  }

  async updateStore(change: (value: string | null) => string | null) {
    const pause = () => new Promise((resolve) => setTimeout(resolve, this.storeMs));
    if (this.storeMs) await pause();
    if (this.storeFault) await this.storeFault(change);
    this.stored = change(this.stored);
    if (this.storeMs) await pause();
  }

  /** Starts a tab, and does not wait for its restore. */
  start(...setUp: Parameters<FakeBrowser['providers']>) {
    return this.adopt(
      createEnvironmentInjector(this.providers(...setUp), TestBed.inject(EnvironmentInjector)),
    );
  }

  adopt(injector: EnvironmentInjector) {
    this.tabs.push(new Tab(injector, this.network));
    return this.tabs.at(-1)!;
  }

  async open(...setUp: Parameters<FakeBrowser['providers']>) {
    const tab = this.start(...setUp);
    await settle();
    return tab;
  }

  async signedIn(body: unknown = grant(1), ...setUp: Parameters<FakeBrowser['providers']>) {
    const tab = await this.open(...setUp);
    await tab.login(body);
    return tab;
  }

  /** Tells every tab of a browser event. */
  dispatch(type: string) {
    window.dispatchEvent(new Event(type));
    return settle();
  }

  end() {
    this.tabs.forEach((tab) => tab.close());
    this.clock.uninstall();
    delete (navigator as any).locks;
    window.BroadcastChannel = this.realChannel;
    clearCookiesAndStorage();
  }
}

/** Gives each spec of a suite a new browser, and collects the warnings. */
export function useFakeBrowser(take: (browser: FakeBrowser) => void) {
  let browser: FakeBrowser;
  beforeEach(() => {
    spyOn(console, 'warn');
    spyOn(console, 'log');
    take((browser = new FakeBrowser()));
  });
  afterEach(() => {
    TestBed.resetTestingModule();
    browser.end();
  });
}

/** All but the one about a user without an id, whom most specs have. */
export function warnings() {
  return (console.warn as jasmine.Spy).calls
    .allArgs()
    .filter(([text]) => !/the user has no id/.test(text))
    .join('\n');
}
