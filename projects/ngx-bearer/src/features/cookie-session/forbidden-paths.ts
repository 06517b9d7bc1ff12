import type { HttpRequest } from '@angular/common/http';

const MAX_CHECKS = 2;
const REST_MS = 10_000;

/**
 * The paths that have just answered 403 to a user whom "who am I" then confirmed. Its reply may
 * change `user()`, and a resource that reads that would ask again, for ever.
 */
export class ForbiddenPaths {
  readonly #times = new Map<string, number[]>();

  isKnown(request: HttpRequest<unknown>): boolean {
    for (const [key, times] of this.#times) {
      if (Math.abs(Date.now() - times[0]) > REST_MS) this.#times.delete(key);
    }
    return (this.#times.get(keyOf(request))?.length ?? 0) >= MAX_CHECKS;
  }

  note(request: HttpRequest<unknown>): void {
    const key = keyOf(request);
    this.#times.set(key, [Date.now(), ...(this.#times.get(key) ?? [])].slice(0, MAX_CHECKS));
  }
}

function keyOf({ url }: HttpRequest<unknown>): string {
  return url.split('?')[0];
}
