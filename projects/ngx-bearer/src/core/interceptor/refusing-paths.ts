import { type HttpEvent, type HttpRequest, HttpResponse } from '@angular/common/http';
import { tap } from 'rxjs';
import type { Events } from '../hooks';

/** A path gets this many refreshes that don't help, and then one each ten minutes. */
const MAX_IN_VAIN = 2;
const REST_MS = 600_000;
const MAX_PATHS = 100;

/** The paths that refuse even a token that was got for them, and so are not worth a refresh. */
export class RefusingPaths {
  readonly #paths = new Map<string, { count: number; lastAt: number }>();

  isHopeless(request: HttpRequest<unknown>): boolean {
    const { count = 0, lastAt = 0 } = this.#paths.get(keyOf(request)) ?? {};
    return count >= MAX_IN_VAIN && Math.abs(Date.now() - lastAt) < REST_MS;
  }

  noteRefreshInVain(request: HttpRequest<unknown>): void {
    const key = keyOf(request);
    const count = (this.#paths.get(key)?.count ?? 0) + 1;
    if (this.#paths.size >= MAX_PATHS) this.#paths.clear();
    this.#paths.set(key, { count, lastAt: Date.now() });
  }

  /** Forgets a path once it answers. */
  watch(request: HttpRequest<unknown>, events$: Events): Events {
    if (!this.#paths.size) return events$;
    return events$.pipe(
      tap<HttpEvent<unknown>>((event) => {
        if (event instanceof HttpResponse) this.#paths.delete(keyOf(request));
      }),
    );
  }
}

function keyOf({ method, url }: HttpRequest<unknown>): string {
  return method + url.split('?')[0];
}
