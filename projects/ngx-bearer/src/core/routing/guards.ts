import { Injector, inject, runInInjectionContext } from '@angular/core';
import {
  type ActivatedRouteSnapshot,
  type GuardResult,
  type Route,
  Router,
  type RouterStateSnapshot,
  type UrlSegment,
} from '@angular/router';
import { isObservable } from 'rxjs';
import type { AuthPermission, AuthRole, AuthUser } from '../access/auth-types';
import type { Rule } from '../access/rule';
import { demand } from '../config/check-options';
import { SETTINGS, isPromise } from '../config/settings';
import { SESSION_VIEW } from '../hooks';
import { AuthService } from '../session/auth-service';
import { loginPageFor, pathOf } from './app-url';
import { OpenPage } from './open-page';
import { type Audience, GuardRunner } from './guard-runner';

/** A guard that serves as `canMatch`, `canActivate` and `canActivateChild`. */
export type AuthGuard = (
  route: Route | ActivatedRouteSnapshot,
  target: UrlSegment[] | RouterStateSnapshot,
  snapshot?: unknown,
) => Promise<GuardResult>;

/** The options of `roleGuard`, `permissionGuard` and `userGuard`. */
export interface GuardOptions {
  /**
   * Where a user without the right goes. Default: `forbiddenUrl`. With `false` the guard only
   * refuses, so under `canMatch` the router tries the next route.
   */
  redirectTo?: string | false;
}

/** A rule, or a function that reads one from the route. It may call `inject()`. */
export type RouteRule<Name extends string = string> =
  Rule<Name> | ((route: Route | ActivatedRouteSnapshot) => Rule<Name>);

/** Lets in a signed-in user, and sends anyone else to `loginUrl` with a `returnUrl`. */
export const authGuard: AuthGuard = /* @__PURE__ */ accessGuard(() => ({ kind: 'user' }));

/**
 * Lets in a signed-in user whose roles meet the rule.
 *
 * @example
 * ```ts
 * { path: 'admin', canMatch: [roleGuard('admin')], loadComponent: () => import('./admin') }
 * { path: 'posts', canMatch: [roleGuard((route) => ({ anyOf: route.data?.['roles'] }))], data: { roles } }
 * ```
 */
export function roleGuard(rule: RouteRule<AuthRole>, options?: GuardOptions): AuthGuard {
  return accessGuard((route) => {
    const own = typeof rule === 'function' ? rule(route) : rule;
    return { kind: 'role', rule: own, admits: (auth) => auth.hasRole(own) };
  }, options);
}

/** Lets in a signed-in user whose permissions meet the rule. */
export function permissionGuard(
  rule: RouteRule<AuthPermission>,
  options?: GuardOptions,
): AuthGuard {
  return accessGuard((route) => {
    const own = typeof rule === 'function' ? rule(route) : rule;
    return { kind: 'permission', rule: own, admits: (auth) => auth.hasPermission(own) };
  }, options);
}

/**
 * Lets in a signed-in user for whom the function returns true. The function may call `inject()`, and
 * is asked again when the user, or any other signal that it reads, changes.
 *
 * @example
 * ```ts
 * { path: 'billing', canActivate: [userGuard((user) => user.isVerified, { redirectTo: '/verify' })] }
 * ```
 */
export function userGuard<User = AuthUser>(
  admits: (user: User) => boolean,
  options?: GuardOptions,
): AuthGuard {
  if (ngDevMode)
    demand(
      typeof admits === 'function',
      'call userGuard with a function, as in userGuard((user) => user.isVerified).',
    );
  return accessGuard(() => {
    const injector = inject(Injector);
    const ask = (auth: AuthService): boolean => {
      const user = auth.user() as User | null;
      const answer = user !== null && runInInjectionContext(injector, () => admits(user));
      // A promise is truthy, and would let everyone in.
      const isPending = isPromise(answer) || isObservable(answer);
      if (ngDevMode)
        demand(
          !isPending,
          "userGuard's function must return a boolean at once. Load what it needs in withUserInitializer().",
        );
      return !isPending && !!answer;
    };
    return { kind: 'user', admits: ask };
  }, options);
}

function accessGuard(
  audienceAt: (route: Route | ActivatedRouteSnapshot) => Audience,
  options?: GuardOptions,
): AuthGuard {
  return (route, target) => {
    const auth = inject(AuthService);
    const router = inject(Router);
    const { loginUrl, logoutUrl, forbiddenUrl } = inject(SETTINGS);
    const view = inject(SESSION_VIEW);
    const openPage = inject(OpenPage);
    const audience = audienceAt(route);
    const redirectTo = options?.redirectTo;
    return inject(GuardRunner).run(
      (url) => {
        if (auth.isAuthenticated()) {
          if (audience.admits?.(auth) ?? true) return true;
          return redirectTo !== false && router.parseUrl(redirectTo ?? forbiddenUrl());
        }
        if (redirectTo === false && Array.isArray(target)) return false;
        // Whoever signs in after a logout has no business on the page that was open.
        const state = view.state();
        const hasLoggedOut = state.phase === 'signed-out' && state.reason === 'logout';
        const isReloadedThere = hasLoggedOut && state.by === 'last-document' && !router.navigated;
        if (isReloadedThere || (hasLoggedOut && openPage.isLastUsers(url))) {
          return router.parseUrl(pathOf(logoutUrl) === pathOf(url) ? loginUrl : logoutUrl);
        }
        return loginPageFor(router, loginUrl, url);
      },
      route,
      target,
      audience,
    );
  };
}
