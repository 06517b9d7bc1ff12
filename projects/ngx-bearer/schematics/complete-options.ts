import { SchematicsException } from '@angular-devkit/schematics';
import { API_URL_FORM, adviceFor, isBaseUrl } from '../src/core/config/base-url';
import type { App, GivenOptions, Options } from './options';
import { isCookiePreset } from './presets';

/** The contracts that the mock server serves. */
const MOCKED = ['standard', 'cookieSession', 'cookieMode'];

/** An app that is set up gets only what is asked for. Throws if that does not fit. */
export function completeOptions(given: GivenOptions, { setUp }: App): Options {
  const {
    apiUrl,
    preset = setUp?.preset ?? 'standard',
    login = !setUp,
    devtools = !setUp,
    reload = !setUp,
    mock = false,
    refreshWorker = false,
    loginBy = setUp?.loginBy,
    passkeys = false,
  } = given;
  const account = !!given.account || passkeys;

  if (apiUrl !== undefined && !isBaseUrl(apiUrl))
    throw new SchematicsException(API_URL_FORM + adviceFor(apiUrl));
  if (mock && !MOCKED.includes(preset)) {
    throw new SchematicsException(
      '--mock serves the standard contract, with tokens or a cookie. Leave out --mock.',
    );
  }
  if (refreshWorker && (setUp?.isCookieSession ?? isCookiePreset(preset))) {
    throw new SchematicsException(
      'A cookie session has no token to refresh. Leave out --refresh-worker.',
    );
  }
  return {
    ...given,
    preset,
    login,
    devtools,
    reload,
    mock,
    refreshWorker,
    loginBy,
    account,
    passkeys,
  };
}

/** What was asked for and would need a change to the app's own `provideAuth`, which is never rewritten. */
export function conflictOf({ preset, apiUrl }: GivenOptions, { setUp }: App): string | undefined {
  if (setUp && preset && preset !== setUp.preset) return `--preset ${preset}`;
  return setUp && apiUrl && apiUrl !== setUp.apiUrl ? `--api-url ${apiUrl}` : undefined;
}
