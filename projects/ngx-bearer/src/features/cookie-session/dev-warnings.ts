import type { AuthContract, Wire } from '../../core';

// Dev mode only.

/** Only the server can make its cookie end with the browser, so the login must tell it. */
export function warnIfRememberIsIgnored(login: AuthContract['login'], credentials: Wire): void {
  const [without, kept] = [false, true].map((remember) =>
    JSON.stringify(login(credentials, { remember })),
  );
  const isInCredentials = Object.keys(credentials ?? {}).some((name) => /remember/i.test(name));
  if (without !== kept || isInCredentials) return;
  console.warn(
    'ngx-bearer: remember: false does nothing, since the login does not tell the server, whose cookie outlives the browser. See "Remember me" in docs/cookie-sessions.md.',
  );
}
