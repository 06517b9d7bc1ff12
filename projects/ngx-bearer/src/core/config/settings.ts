import { InjectionToken, Injector, inject, runInInjectionContext } from '@angular/core';
import type { AuthContract, AuthRequest, Wire } from '../contract/auth-contract';
import { resolveContract } from '../contract/resolve-contract';
import { standardContract } from '../contract/standard-contract';
import { ADJUST_CONFIG, injectAll } from '../hooks';
import type { AuthConfig } from './auth-config';
import { API_URL_FORM, adviceFor, isBaseUrl } from './base-url';
import { checkOptions, demand } from './check-options';

/** The app's config, checked and with its defaults filled in. */
export interface Settings extends Required<
  Omit<AuthConfig, 'apiUrl' | 'contract' | 'paths' | 'homeUrl' | 'forbiddenUrl'>
> {
  apiUrls: readonly string[] | Promise<readonly string[]>;
  contract: AuthContract;
  /** Whether nothing carries the session to another page. */
  endsWithPage: boolean;
  homeUrl(): string;
  forbiddenUrl(): string;
}

export const SETTINGS = new InjectionToken<Settings>(ngDevMode ? 'provideAuth()' : '');

/**
 * Reads the settings, or throws. An injector remembers a factory that threw as a circle, so
 * whoever may come too early asks this first.
 */
export const READ_SETTINGS = new InjectionToken<() => Settings>(ngDevMode ? 'provideAuth()' : '');

/** Keeps the first settings that could be read. */
export function settingsReader(config: AuthConfig | (() => AuthConfig)): () => Settings {
  const injector = inject(Injector);
  const adjusters = injectAll(ADJUST_CONFIG);
  let settings: Settings | undefined;
  let isReading = false;
  return () => {
    if (settings) return settings;
    if (isReading) throw new Error(ngDevMode ? 'The config function made a request.' : '');
    isReading = true;
    try {
      const given = typeof config === 'function' ? config() : config;
      const adjusted = adjusters.reduce((each, adjust) => adjust(each), given);
      return (settings = toSettings(adjusted, injector));
    } finally {
      isReading = false;
    }
  };
}

function toSettings(config: AuthConfig, injector: Injector): Settings {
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
    endsWithPage: storage === 'memory' && !contract.withCredentials,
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

/** Moves the contract's calls. One that it lacks becomes the standard one. */
function withPaths(contract: AuthContract, paths: AuthConfig['paths'] = {}): AuthContract {
  const moved = Object.entries(paths)
    .filter(([, url]) => url)
    .map(([name, url]) => {
      const call = name as keyof typeof paths;
      const describe = contract[call] ?? standardContract[call];
      return [
        call,
        (...given: [Wire]): AuthRequest | null => {
          const request = describe ? describe(...given) : {};
          return request && { ...request, url };
        },
      ];
    });
  return { ...contract, ...Object.fromEntries(moved) };
}

/** Throws unless there is one at least, and each is a base URL. */
function toApiUrls(given: string | readonly string[]): readonly string[] {
  const urls = [given].flat();
  if (urls.length && urls.every(isBaseUrl)) return urls;
  throw new Error(ngDevMode ? API_URL_FORM + adviceFor(given) : 'ngx-bearer: bad apiUrl');
}
