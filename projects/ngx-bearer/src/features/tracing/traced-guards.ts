import { Injectable, inject } from '@angular/core';
import type {
  ActivatedRouteSnapshot,
  GuardResult,
  Route,
  RouterStateSnapshot,
  UrlSegment,
  UrlTree,
} from '@angular/router';
import {
  type Audience,
  AuthService,
  type Check,
  CurrentUser,
  GuardRunner,
  newId,
} from '../../core';
import { Tracer } from './tracer';

const MAX_NAMES = 20;

/** Reports each refusal of a guard, also when the open page is checked again. */
@Injectable()
export class TracedGuardRunner extends GuardRunner {
  readonly #tracer = inject(Tracer);
  readonly #auth = inject(AuthService);
  readonly #user = inject(CurrentUser);

  override async run(
    check: Check,
    route: Route | ActivatedRouteSnapshot,
    target: UrlSegment[] | RouterStateSnapshot,
    audience: Audience,
  ): Promise<GuardResult> {
    let last: { id: string; url: string; result: false | UrlTree } | undefined;
    const watched: Check = (url) => {
      const result = check(url);
      if (result === true) return result;
      last = { id: newId(), url, result };
      const then = result ? ` Sent to ${this.#tracer.pathOf(`${result}`)}.` : '';
      this.#report(last.id, url, audience, then);
      return result;
    };
    const result = await super.run(watched, route, target, audience);
    if (last?.result && result === false) {
      this.#report(last.id, last.url, audience, ' Not redirected, since that would be a loop.');
    }
    return result;
  }

  #report(id: string, url: string, audience: Audience, then: string): void {
    const title = `Guard refused ${this.#tracer.pathOf(url)}`;
    this.#tracer.entries$.next({ id, kind: 'guard', title, why: this.#whyNot(audience) + then });
  }

  #whyNot({ kind, rule }: Audience): string {
    if (kind === 'guest') return 'The page is for guests, and somebody is signed in.';
    if (!this.#auth.isAuthenticated()) return 'Nobody is signed in.';
    if (kind === 'user') return 'The function of userGuard said no, or the user is not known.';
    const names = kind === 'role' ? this.#auth.roles() : this.#auth.permissions();
    const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
    const held = names.slice(0, MAX_NAMES).join(', ') + more || 'none';
    const caveat = this.#user.isKnown() ? '' : ' The profile could not be loaded or read.';
    return `It wants the ${kind} ${JSON.stringify(rule)}, and the user has: ${held}.${caveat}`;
  }
}
