import { EnvironmentInjector, inject } from '@angular/core';
import { EventType, Router } from '@angular/router';
import { SESSION_VIEW } from '../../core';

/**
 * The router matches a URL against the routes that it had when the navigation began. Call this in an
 * injection context. The returned function runs a task, and if that has changed the routes, opens the
 * URL again that was asked for too early.
 */
export function newRoutesFollower(): (task: () => Promise<unknown>) => Promise<void> {
  const injector = inject(EnvironmentInjector);
  const view = inject(SESSION_VIEW);
  let running = 0;
  let askedTooEarly: string | undefined;

  // Got late, since the router's own dependencies may inject `AuthService`.
  const routerReady = Promise.resolve().then(() => {
    if (injector.destroyed) return undefined;
    const router = injector.get(Router);
    askedTooEarly = router.currentNavigation()?.extractedUrl.toString();
    router.events.subscribe((event) => {
      if (event.type !== EventType.NavigationStart) return;
      const isEarly = running || view.now.phase === 'restoring';
      askedTooEarly = isEarly ? event.url : undefined;
    });
    return router;
  });

  return async (task) => {
    running++;
    const router = await routerReady;
    const [routes, count] = [router?.config, router?.config.length];
    await task();
    const url = askedTooEarly;
    if (--running || !router) return;
    askedTooEarly = undefined;
    if (url === undefined || (router.config === routes && routes.length === count)) return;
    // A navigation that is still under way has yet to add its entry to the history.
    const extras = router.currentNavigation()?.extras ?? { replaceUrl: true };
    router.navigateByUrl(url, { ...extras, onSameUrlNavigation: 'reload' }).catch(() => false);
  };
}
