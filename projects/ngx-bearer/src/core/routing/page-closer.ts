import { type ComponentRef, ErrorHandler, Injectable, inject } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  ChildrenOutletContexts,
  RouteReuseStrategy,
  Router,
} from '@angular/router';

const MAX_TRIES = 1000;

/** What the router hands to a `RouteReuseStrategy` to keep. Its type is opaque. */
interface KeptPage {
  componentRef?: ComponentRef<unknown>;
}

/**
 * Destroys pages at once, whatever `canDeactivate` or a `RouteReuseStrategy` would say. The next
 * navigation builds anew whatever it needs of them. The app's routes are left as they are.
 */
@Injectable({ providedIn: 'root' })
export class PageCloser {
  readonly #router = inject(Router);
  readonly #contexts = inject(ChildrenOutletContexts);
  readonly #errors = inject(ErrorHandler);
  readonly #closed = new WeakSet<ActivatedRouteSnapshot>();
  /** The pages that the app's strategy keeps off screen. */
  readonly #kept = new Set<ComponentRef<unknown>>();

  constructor() {
    this.#watch(inject(RouteReuseStrategy));
  }

  /** Closes these routes of the open page, and all below them. */
  close(routes: ActivatedRouteSnapshot[]): void {
    const visit = (parent: ActivatedRouteSnapshot, contexts?: ChildrenOutletContexts): void => {
      for (const route of parent.children) {
        const context = route.component ? contexts?.getContext(route.outlet) : undefined;
        visit(route, route.component ? context?.children : contexts);
        if (!route.pathFromRoot.some((each) => routes.includes(each))) continue;
        // The router now takes it for a route that is no longer there, and that has no veto.
        Object.assign(route, { routeConfig: { ...route.routeConfig, canDeactivate: undefined } });
        this.#closed.add(route);
        if (context) context.route = null;
        this.#destroy(() => context?.outlet?.deactivate());
      }
    };
    visit(this.#router.routerState.snapshot.root, this.#contexts);
  }

  closeKeptPages(): void {
    this.#kept.forEach((page) => this.#destroy(() => page.destroy()));
  }

  /** A throwing `ngOnDestroy` stops Angular half-way. Each further try goes on after that view. */
  #destroy(destroy: () => void, triesLeft = MAX_TRIES): void {
    try {
      destroy();
    } catch (error) {
      this.#errors.handleError(error);
      if (triesLeft) this.#destroy(destroy, triesLeft - 1);
    }
  }

  /** A strategy can't be told to forget a page, so its answers about closed ones are overruled. */
  #watch(strategy: RouteReuseStrategy): void {
    const { shouldReuseRoute, shouldDetach, shouldAttach, store } = strategy;
    strategy.shouldReuseRoute = (future, current) =>
      !this.#closed.has(current) && shouldReuseRoute.call(strategy, future, current);
    strategy.shouldDetach = (route) =>
      !this.#closed.has(route) && shouldDetach.call(strategy, route);
    strategy.store = (route, handle: KeptPage | null) => {
      const page = handle?.componentRef;
      if (page) this.#kept.add(page);
      page?.onDestroy(() => this.#kept.delete(page));
      store.call(strategy, route, handle);
    };
    strategy.shouldAttach = (route) => {
      if (!shouldAttach.call(strategy, route)) return false;
      const page = (strategy.retrieve(route) as KeptPage | null)?.componentRef;
      if (page) this.#kept.delete(page);
      return !page?.hostView.destroyed;
    };
  }
}
