import { RedirectCommand, type Router } from '@angular/router';

const BLANK_PATH = 'ngx-bearer-restoring';

/**
 * The server can't know who is asking. A redirect would lose the URL and a refusal would be a 404,
 * so it renders the app's shell under the same URL, and the browser runs the guard.
 */
export function renderBlank(router: Router): RedirectCommand {
  router.resetConfig([{ path: BLANK_PATH, children: [] }, ...router.config]);
  return new RedirectCommand(router.parseUrl(BLANK_PATH), { skipLocationChange: true });
}
