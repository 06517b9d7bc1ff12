import { InjectionToken } from '@angular/core';
import type { AuthContract } from '../contract/auth-contract';
import { resolveContract } from '../contract/resolve-contract';
import { standardContract } from '../contract/standard-contract';
import type { AuthConfig } from './auth-config';
import { toApiUrls } from './api-urls';

/** The app's config, checked and with its defaults filled in. */
export interface Settings extends Required<Omit<AuthConfig, 'apiUrl' | 'contract'>> {
  apiUrls: readonly string[] | Promise<readonly string[]>;
  contract: AuthContract;
  /** Tokens stay in memory, and an HttpOnly cookie renews them. */
  cookieMode: boolean;
  /** Neither a store nor a cookie carries the session to another page. */
  endsWithPage: boolean;
}

export const SETTINGS = new InjectionToken<Settings>(ngDevMode ? 'provideAuth()' : '');

/**
 * Reads the settings, or throws. An injector remembers a factory that threw as a circle, so
 * whoever may come too early asks this first.
 */
export const READ_SETTINGS = new InjectionToken<() => Settings>(ngDevMode ? 'provideAuth()' : '');

/** Keeps the first settings that could be read. */
export function settingsReader(config: AuthConfig | (() => AuthConfig)): () => Settings {
  let settings: Settings | undefined;
  let isReading = false;
  return () => {
    if (settings) return settings;
    if (isReading) throw new Error(ngDevMode ? 'The config function made a request.' : '');
    isReading = true;
    try {
      return (settings = toSettings(typeof config === 'function' ? config() : config));
    } finally {
      isReading = false;
    }
  };
}

function toSettings(config: AuthConfig): Settings {
  if (ngDevMode) checkOptions(config);
  const {
    apiUrl,
    storage = 'persistent',
    storageKey = 'default',
    loginUrl = '/login',
    logoutUrl = loginUrl,
    homeUrl = '/',
    forbiddenUrl = homeUrl,
    renewal = 'ahead',
    timeoutMs = 10_000,
  } = config;
  const contract = resolveContract(config.contract);
  return {
    apiUrls: isPromise(apiUrl) ? apiUrl.then(toApiUrls) : toApiUrls(apiUrl),
    contract,
    storage,
    storageKey,
    loginUrl,
    logoutUrl,
    homeUrl,
    forbiddenUrl,
    renewal,
    timeoutMs,
    cookieMode: storage === 'memory' && contract.withCredentials,
    endsWithPage: storage === 'memory' && !contract.withCredentials,
  };
}

/** Not `instanceof`: under zone.js, an async function's promise is of another class. */
export function isPromise<T>(value: T | Promise<T>): value is Promise<T> {
  return !!(value as Promise<T> | undefined)?.then;
}

function checkOptions(config: AuthConfig): void {
  const { storage = 'memory', renewal = 'ahead', timeoutMs = 1, contract = {} } = config;
  if (renewal !== 'ahead' && renewal !== 'on-demand') {
    throw new Error("ngx-bearer: renewal must be 'ahead' or 'on-demand'.");
  }
  if (storage !== 'persistent' && storage !== 'memory') {
    throw new Error("ngx-bearer: storage must be 'persistent' or 'memory'.");
  }
  if (!(Number.isFinite(timeoutMs) && timeoutMs > 0)) {
    throw new Error('ngx-bearer: timeoutMs must be a positive number of milliseconds.');
  }
  if (typeof contract === 'function') {
    throw new Error('ngx-bearer: call the preset, as in `contract: simpleJwt()`.');
  }
  const stray = Object.keys(contract).find(
    (key) => !(key in standardContract) && !['plainText', 'endsSession'].includes(key),
  );
  if (stray) throw new Error(`ngx-bearer: a contract has no field "${stray}".`);
}
