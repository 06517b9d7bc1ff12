import {
  HttpBackend,
  HttpContextToken,
  HttpHandler,
  type HttpRequest,
  provideHttpClient,
} from '@angular/common/http';
import {
  EnvironmentInjector,
  Injectable,
  type StateKey,
  TransferState,
  createEnvironmentInjector,
  inject,
  makeStateKey,
} from '@angular/core';
import { EMPTY, concatMap, defer, from } from 'rxjs';
import { type Events, Page, SessionState, Timers, copyOf } from '../../core';
import { RenderedPage } from './rendered-page';

/** Angular reuses a reply until the app is stable, and one with a long poll never is. */
const REUSE_MS = 10_000;
const SENDING = /* @__PURE__ */ new HttpContextToken<Events>(() => EMPTY);

/**
 * Angular's transfer cache comes after our interceptor, and skips a request that has a cookie. So
 * this shows it the request as the app has made it. What it keeps is for one user, until a write.
 */
@Injectable()
export class ReusedReplies {
  readonly #parent = inject(EnvironmentInjector);
  readonly #transferState = inject(TransferState);
  readonly #state = inject(SessionState);
  readonly #page = inject(RenderedPage);
  readonly #isOnServer = !inject(Page).document;
  readonly #keys = new Set(this.#page.rendered?.replyKeys);
  #cache?: HttpHandler;

  constructor() {
    if (this.#keys.size) inject(Timers).after(REUSE_MS, () => this.drop());
    else if (!this.#isOnServer) return;
    let first: number | undefined;
    this.#state.changes$.subscribe(({ phase, user }) => {
      if (phase === 'restoring') return;
      first ??= user.generation;
      // On the server, each change comes after the replies so far.
      const isAsRendered = this.#page.isForGuest === (phase === 'signed-out');
      if (this.#isOnServer || !isAsRendered || user.generation !== first) this.drop();
    });
  }

  get keys(): string[] {
    return [...this.#keys];
  }

  drop(): void {
    for (const key of this.#keys) this.#transferState.remove(makeStateKey(key));
    this.#keys.clear();
  }

  /** On the server, the cache keeps the reply. In the browser, it answers in place of `sending$`. */
  through(sending$: Events, request: HttpRequest<unknown>): Events {
    if (!this.#isOnServer && !this.#keys.size) return sending$;
    const isKnown = (): boolean => this.#state.now.phase !== 'restoring';
    const ask = (): Events => {
      const context = copyOf(request.context).set(SENDING, sending$);
      return (this.#cache ??= this.#makeCache()).handle(request.clone({ context }));
    };
    return defer(() =>
      this.#isOnServer || isKnown() ? ask() : from(this.#state.until(isKnown)).pipe(concatMap(ask)),
    );
  }

  /** A handler with none of the app's interceptors still has Angular's own. */
  #makeCache(): HttpHandler {
    const real = this.#transferState;
    const noting = {
      get: (key: StateKey<unknown>, absent: unknown) => real.get(key, absent),
      set: (key: StateKey<unknown>, value: unknown) => {
        this.#keys.add(key);
        real.set(key, value);
      },
    };
    // Of the app's own kind, since Angular warns on the server of any other than the fetch backend.
    const backend: HttpBackend = Object.create(this.#parent.get(HttpBackend));
    backend.handle = ({ context }) => context.get(SENDING);
    return createEnvironmentInjector(
      [
        provideHttpClient(),
        { provide: HttpBackend, useValue: backend },
        { provide: TransferState, useValue: noting },
      ],
      this.#parent,
    ).get(HttpHandler);
  }
}
