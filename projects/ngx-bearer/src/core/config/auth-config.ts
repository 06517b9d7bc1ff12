import type { Provider } from '@angular/core';
import type { AuthContract } from '../contract/auth-contract';

/** The options of `provideAuth`. */
export interface AuthConfig {
  /**
   * The only places that get the token. The first is the base of the contract's paths. Whatever
   * needs a promised one waits for it.
   */
  apiUrl: string | readonly string[] | Promise<string | readonly string[]>;
  /** Laid over the standard contract. */
  contract?: Partial<AuthContract>;
  /**
   * Moves a call of whichever contract, and keeps its body. A path for a call that the contract
   * lacks turns on the standard one.
   */
  paths?: { login?: string; refresh?: string; logout?: string; profile?: string };
  /** Places under `apiUrl` that get no token and are never held. They are written as `apiUrl` is. */
  skipUrls?: readonly string[];
  /** Default: false. True: the library's own calls pass none of the app's interceptors. */
  skipInterceptors?: boolean;
  /** Default: `'persistent'`. With `'memory'`, no token is stored. */
  storage?: 'persistent' | 'memory';
  /** Keeps two apps on one origin apart. Default: `'default'`. */
  storageKey?: string;
  /** Default: `'/login'`. */
  loginUrl?: string;
  /** Where a guarded page goes after `logout()`, with no return URL. Default: `loginUrl`. */
  logoutUrl?: string;
  /** Default: `'/'`. A function is asked at each use, and may call `inject()`. */
  homeUrl?: string | (() => string);
  /** Default: `homeUrl`. */
  forbiddenUrl?: string;
  /** Default: `'ahead'`. With `'on-demand'` no timer renews, so the server's idle limit works. */
  renewal?: 'ahead' | 'on-demand';
  /** Bounds each auth call and each wait. Default: 10,000. */
  timeoutMs?: number;
}

/** An optional part of `provideAuth`, made by one of the `with…` functions. */
export interface AuthFeature {
  readonly providers: Provider[];
  /** `provideAuthTesting` leaves such a feature out. */
  readonly needsOwnDocument?: boolean;
}
