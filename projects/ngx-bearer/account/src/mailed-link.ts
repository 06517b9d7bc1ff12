import { Location } from '@angular/common';
import { inject } from '@angular/core';
import { ActivatedRoute, Router } from '@angular/router';
import type { AccountOutcome } from './account-contract';

/** Takes the place of a route's parameter once its link is spent. */
const SPENT = '-';

/** The link that has opened this page. Make it in an injection context. */
export class MailedLink {
  readonly #router = inject(Router);
  readonly #route = inject(ActivatedRoute, { optional: true });
  readonly #location = inject(Location);

  /** The route's parameters, the query and the fragment. */
  get values(): Record<string, string> {
    const { queryParams, fragment } = this.#router.parseUrl(this.#router.url);
    // A mailer that does not encode a `+` leaves it to be read as a space.
    const query = Object.entries(queryParams).map(([name, value]) => [
      name,
      `${[value].flat()[0]}`.replaceAll(' ', '+'),
    ]);
    const inFragment = (fragment ?? '')
      .split('&')
      .filter((pair) => pair.includes('='))
      .map((pair) => pair.split(/=(.*)/s, 2));
    const all = [...Object.entries(this.#params), ...query, ...inFragment];
    return Object.fromEntries(
      all.filter(([name, value]) => value !== SPENT && !name.startsWith('utm_')),
    );
  }

  /** What came of the link that was spent at this address, also before a reload. */
  get keptOutcome(): AccountOutcome | null {
    try {
      return Object.keys(this.values).length
        ? null
        : (sessionStorage.getItem(this.#key) as AccountOutcome | null);
    } catch {
      return null;
    }
  }

  /** Gives a function that takes the values out of the address, unless the user has gone on by then. */
  beforeUse(): (outcome: AccountOutcome) => void {
    const router = this.#router;
    const [opened, bare, key] = [router.url, this.#bareUrl, this.#key];
    return (outcome) => {
      if (opened === bare) return;
      try {
        sessionStorage.setItem(key, outcome);
      } catch {
        // After a reload, the page then calls the link spent.
      }
      if (router.url !== opened) return;
      // At once, since a new user may have the document loaded anew.
      this.#location.replaceState(bare);
      if (!router.currentNavigation())
        router.navigateByUrl(bare, { replaceUrl: true }).catch(() => false);
    };
  }

  get #params(): Record<string, string> {
    return Object.assign(
      {},
      ...(this.#route?.snapshot?.pathFromRoot ?? []).map(({ params }) => params),
    );
  }

  get #bareUrl(): string {
    const secrets = Object.values(this.#params);
    const segments =
      this.#router.parseUrl(this.#router.url).root.children['primary']?.segments ?? [];
    const paths = segments.map(({ path }) => (secrets.includes(path) ? SPENT : path));
    return `${this.#router.createUrlTree(['/', ...paths])}`;
  }

  get #key(): string {
    return `ngx-bearer:link:${this.#bareUrl}`;
  }
}
