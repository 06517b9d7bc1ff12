import { EnvironmentInjector, inject } from '@angular/core';
import { EventType, Router } from '@angular/router';
import { ONE_TIME_PATH, SESSION_VIEW, pathOf, viewChanges } from '../../core';

/**
 * The router matches a URL against the routes that it had when the navigation began. So after a task
 * that has changed the routes, this opens the URL again that was asked for too early.
 */
export class NewRoutes {
  readonly #injector = inject(EnvironmentInjector);
  readonly #view = inject(SESSION_VIEW);
  readonly #oneTimePath = inject(ONE_TIME_PATH, { optional: true });
  /** Got late, since the router's own dependencies may inject `AuthService`. */
  readonly #hasRouter = Promise.resolve().then(() => this.#watchRouter());
  #router?: Router;
  #running = 0;
  #askedTooEarly?: string;

  /** Goes up with each navigation. */
  navigations = 0;

  constructor() {
    viewChanges().subscribe(() => {
      // What a guest has asked for was not too early, whoever signs in later.
      if (this.#view.now.phase === 'signed-out') this.#askedTooEarly = undefined;
    });
  }

  /** The navigation under way has begun before a task that starts now. */
  noteNavigation(): void {
    this.#askedTooEarly = this.#router?.currentNavigation()?.extractedUrl.toString();
  }

  async follow(task: () => Promise<unknown>): Promise<void> {
    this.#running++;
    await this.#hasRouter;
    const router = this.#router;
    const [routes, count] = [router?.config, router?.config.length];
    await task();
    const url = this.#askedTooEarly;
    if (--this.#running || !router) return;
    this.#askedTooEarly = undefined;
    const areSameRoutes = router.config === routes && routes.length === count;
    if (url === undefined || areSameRoutes || pathOf(url) === this.#oneTimePath) return;
    // A navigation that is still under way has yet to add its entry to the history.
    const extras = router.currentNavigation()?.extras ?? { replaceUrl: true };
    router.navigateByUrl(url, { ...extras, onSameUrlNavigation: 'reload' }).catch(() => false);
  }

  #watchRouter(): void {
    if (this.#injector.destroyed) return;
    this.#router = this.#injector.get(Router);
    if (this.#view.now.phase !== 'signed-out') this.noteNavigation();
    this.#router.events.subscribe((event) => {
      if (event.type !== EventType.NavigationStart) return;
      this.navigations++;
      const isEarly = this.#running || this.#view.now.phase === 'restoring';
      this.#askedTooEarly = isEarly ? event.url : undefined;
    });
  }
}
