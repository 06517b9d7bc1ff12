import type { AuthError } from '../../core';

// Dev mode only.

/** Why the server has rendered the shell. */
export function explainFailure({ reply }: AuthError): string {
  const status = reply?.status ?? 0;
  const what = status ? `answered ${status}` : 'did not answer';
  return `ngx-bearer: the server rendered the shell, since "who am I" ${what}. ${fixFor(status)}`;
}

function fixFor(status: number): string {
  if (!status) return 'Check that the API is running at apiOrigin.';
  if (status < 300) return 'Its reply was not the JSON of a user. Check the path of "who am I".';
  if (status < 400)
    return 'If the API redirects to HTTPS, let it trust X-Forwarded-Proto. See docs/server-rendering.md.';
  if (status === 400)
    return "The API may not know the host. Allow the site's and that of apiOrigin, as in Django's ALLOWED_HOSTS.";
  if (status === 404)
    return 'Check apiOrigin and the path of "who am I". If the API routes by host, let it trust X-Forwarded-Host.';
  return "See the API's log.";
}
