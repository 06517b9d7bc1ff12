import { InjectionToken, Injector, inject, runInInjectionContext } from '@angular/core';
import type { AuthContract } from '../contract/auth-contract';
import { resolveContract } from '../contract/resolve-contract';
import { toApiUrls } from './api-urls';
import type { AuthConfig } from './auth-config';
import { checkOptions, demand } from './check-options';
import { withPaths } from './with-paths';

/** The app's config, checked and with its defaults filled in. */
export interface Settings extends Required<
  Omit<AuthConfig, 'apiUrl' | 'contract' | 'paths' | 'homeUrl' | 'forbiddenUrl'>
> {
  apiUrls: readonly string[] | Promise<readonly string[]>;
  contract: AuthContract;
  homeUrl(): string;
  forbiddenUrl(): string;
}

export const SETTINGS = new InjectionToken<Settings>(ngDevMode ? 'provideAuth()' : '');

/**
 * Reads the settings, or throws. An injector remembers a factory that threw as a circle, so
 * whoever may come too early asks this first.
 */
export const READ_SETTINGS = new InjectionToken<() => Settings>(ngDevMode ? 'provideAuth()' : '');

/** Lets a feature set options of its own choosing. */
export const ADJUST_CONFIG = new InjectionToken<(config: AuthConfig) => AuthConfig>(
  ngDevMode ? 'AdjustConfig' : '',
);

/** Keeps the first settings that could be read. */
export function settingsReader(config: AuthConfig | (() => AuthConfig)): () => Settings {
  const injector = inject(Injector);
  let settings: Settings | undefined;
  let isReading = false;
  return () => {
    if (settings) return settings;
    if (isReading) throw new Error(ngDevMode ? 'The config function made a request.' : '');
    isReading = true;
    try {
      return (settings = toSettings(typeof config === 'function' ? config() : config, injector));
    } finally {
      isReading = false;
    }
  };
}

function toSettings(given: AuthConfig, injector: Injector): Settings {
  const config = injector.get(ADJUST_CONFIG, null)?.(given) ?? given;
  if (ngDevMode) checkOptions(config);
  const {
    apiUrl,
    storage = 'persistent',
    storageKey = 'default',
    loginUrl = '/login',
    logoutUrl = loginUrl,
    homeUrl = '/',
    forbiddenUrl,
    skipUrls = [],
    skipInterceptors = false,
    renewal = 'ahead',
    timeoutMs = 10_000,
  } = config;
  const contract = withPaths(resolveContract(config.contract), config.paths);
  const home = (): string => {
    const url = typeof homeUrl === 'function' ? runInInjectionContext(injector, homeUrl) : homeUrl;
    if (ngDevMode) demand(typeof url === 'string', "homeUrl must return a URL such as '/'.");
    return url;
  };
  return {
    apiUrls: isPromise(apiUrl) ? apiUrl.then(toApiUrls) : toApiUrls(apiUrl),
    contract,
    storage,
    storageKey,
    loginUrl,
    logoutUrl,
    homeUrl: home,
    forbiddenUrl: () => forbiddenUrl ?? home(),
    skipUrls,
    skipInterceptors,
    renewal,
    timeoutMs,
  };
}

/** Not `instanceof`: under zone.js, an async function's promise is of another class. */
export function isPromise<T>(value: T | Promise<T>): value is Promise<T> {
  return !!(value as Promise<T> | undefined)?.then;
}
