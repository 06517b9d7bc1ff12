import { InjectionToken } from '@angular/core';
import type { AuthContract } from '../contract/auth-contract';
import { resolveContract } from '../contract/resolve-contract';
import { standardContract } from '../contract/standard-contract';
import type { AuthConfig } from './auth-config';
import { API_URL_FORM, isBaseUrl } from './base-url';

/** The app's config, checked and with its defaults filled in. */
export interface Settings extends Required<Omit<AuthConfig, 'apiUrl' | 'contract'>> {
  apiUrls: readonly string[];
  /** The first of them, ending in one slash. */
  base: string;
  contract: AuthContract;
  /** Tokens stay in memory, and an HttpOnly cookie renews them. */
  cookieMode: boolean;
}

export const SETTINGS = new InjectionToken<Settings>(ngDevMode ? 'provideAuth()' : '');

export function toSettings(config: AuthConfig): Settings {
  const apiUrls = [config.apiUrl].flat();
  if (!apiUrls.length || !apiUrls.every(isBaseUrl)) throw new Error(API_URL_FORM);
  if (ngDevMode) checkOptions(config);

  const {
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
    apiUrls,
    base: apiUrls[0].replace(/\/*$/, '/'),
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
  };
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
