import type { ActivatedRouteSnapshot, Route, Router } from '@angular/router';

/** The routes of the open page, parents first. */
export function openRoutes(router: Router): Route[] {
  const under = ({ routeConfig, children }: ActivatedRouteSnapshot): Route[] => [
    ...(routeConfig ? [routeConfig] : []),
    ...children.flatMap(under),
  ];
  return under(router.routerState.snapshot.root);
}

/**
 * Destroys the open page by way of a blank one, so that it is gone before the new page's resolvers
 * run.
 *
 * @param giveUp - Runs if the URL can't be opened again.
 */
export async function rebuildPage(router: Router, giveUp: () => unknown): Promise<void> {
  const { url, config } = router;
  // The last user's unsaved work is no reason to show it to the next.
  const vetoes = openRoutes(router).map((route) => [route, route.canDeactivate] as const);
  for (const [route, veto] of vetoes) if (veto) route.canDeactivate = [];
  const blank = { path: 'ngx-bearer', children: [] };
  config.unshift(blank);
  const isBlank = await router.navigateByUrl(blank.path, { skipLocationChange: true });
  config.splice(config.indexOf(blank), 1);
  for (const [route, veto] of vetoes) if (veto) route.canDeactivate = veto;
  if (!isBlank) return;
  const blankUrl = router.url;
  await router.navigateByUrl(url, { replaceUrl: true }).catch(() => false);
  if (router.url === blankUrl && !router.currentNavigation()) giveUp();
}
