// Dev mode only.

/** Why the server may know nobody just after a login that worked. */
export function explainLostCookie(apiUrl: string): string {
  const { hostname } = new URL(apiUrl, location.href);
  const fix =
    hostname === location.hostname
      ? 'Check that the login sets its cookie for this path, and as Secure only over HTTPS, and that the contract reads a refused login as such.'
      : `The browser has most likely refused the cookie: the page is on ${location.hostname} and the API on ${hostname}. Use one host name for both, or a proxy. Across sites, a cookie needs SameSite=None and Secure.`;
  return `The login succeeded, but the server then said that nobody is signed in. ${fix}`;
}
