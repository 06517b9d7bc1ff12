import { isRecord } from '../contract/parse-body';
import { standardContract } from '../contract/standard-contract';
import type { AuthConfig } from './auth-config';
import { isBaseUrl } from './base-url';

// Dev mode only.

const CALLS = ['login', 'refresh', 'logout', 'profile'];
const OPTIONAL_FIELDS = [
  'plainText',
  'endsSession',
  'readStep',
  'readReason',
  'readStepUp',
  'isRefusal',
];

/** Throws on the first option that is wrong, with its fix. */
export function checkOptions(config: AuthConfig): void {
  const { storage = 'memory', renewal = 'ahead', timeoutMs = 1, homeUrl = '/' } = config;
  demand(renewal === 'ahead' || renewal === 'on-demand', "renewal must be 'ahead' or 'on-demand'.");
  demand(
    storage === 'persistent' || storage === 'memory',
    "storage must be 'persistent' or 'memory'.",
  );
  demand(
    Number.isFinite(timeoutMs) && timeoutMs > 0,
    'timeoutMs must be a positive number of milliseconds.',
  );
  demand(
    typeof homeUrl === 'string' || typeof homeUrl === 'function',
    "homeUrl must be a URL such as '/', or a function that returns one.",
  );
  demand(
    typeof (config.skipInterceptors ?? false) === 'boolean',
    'skipInterceptors must be true or false.',
  );
  checkSkipUrls(config.skipUrls ?? []);
  checkPaths(config.paths ?? {});
  checkContract(config.contract ?? {});
}

export function demand(isMet: unknown, fix: string): void {
  if (!isMet) throw new Error(`ngx-bearer: ${fix}`);
}

function checkSkipUrls(urls: unknown): void {
  const isPlace = (url: unknown): boolean =>
    typeof url === 'string' && isBaseUrl(url) && !url.includes('*');
  demand(
    Array.isArray(urls) && urls.every(isPlace),
    "skipUrls must be a list such as ['/assets', 'https://host/api/public']. Each covers all that is under it, and has no wildcard or query.",
  );
}

function checkPaths(paths: unknown): void {
  demand(isRecord(paths), "paths must be an object such as { refresh: '/auth/renew' }.");
  for (const [call, path] of Object.entries(paths as object)) {
    demand(
      CALLS.includes(call),
      `paths has no field "${call}". Its fields are ${CALLS.join(', ')}.`,
    );
    demand(
      path === undefined || (typeof path === 'string' && path.trim()),
      `paths.${call} must be a path such as '/auth/${call}'. To change more of the call, or turn it off, use contract.${call}.`,
    );
  }
}

function checkContract(contract: object): void {
  demand(typeof contract !== 'function', 'call the preset, as in `contract: simpleJwt()`.');
  const stray = Object.keys(contract).find(
    (key) => !(key in standardContract) && !OPTIONAL_FIELDS.includes(key),
  );
  demand(!stray, `a contract has no field "${stray}".`);
}
