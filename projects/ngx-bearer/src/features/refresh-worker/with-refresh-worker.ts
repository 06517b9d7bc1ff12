import { inject } from '@angular/core';
import { EMPTY, concatMap, defer, distinctUntilChanged, map, take } from 'rxjs';
import {
  type AuthFeature,
  HAS_OWN_STORE,
  ON_START,
  Page,
  REFRESH_RELAY,
  type RefreshRelay,
  SETTINGS,
  SessionState,
  type StoredSession,
  type Transport,
} from '../../core';
import { linkToWorker } from './worker-link';
import { type WorkerReply, toResponse, toWorkerRequest } from './worker-wire';

/** The worker waits this many times `timeoutMs`: giving up may lose the only good token. */
const WORKER_PATIENCE = 6;

/** The options of `withRefreshWorker`. */
export interface RefreshWorkerOptions {
  /** Where the app serves the script. Default: `'ngx-bearer/refresh-worker.js'`, under `<base>`. */
  url?: string;
  /** Turn it off under MSW and in tests, whose mocks its calls pass by. Default: true. */
  enabled?: boolean;
}

/**
 * Makes each refresh from a small service worker, which keeps the reply if the page is reloaded or
 * closed meanwhile. Use it when the server's refresh tokens are single-use.
 */
export function withRefreshWorker(options: RefreshWorkerOptions = {}): AuthFeature {
  const { url = 'ngx-bearer/refresh-worker.js', enabled = true } = options;
  const providers = [
    { provide: REFRESH_RELAY, useFactory: () => relayAt(url) },
    { provide: ON_START, useFactory: followSession, multi: true },
  ];
  return { providers: enabled ? providers : [] };
}

interface WorkerRelay extends RefreshRelay {
  wake(): Promise<unknown>;
  /** Without a session, the worker forgets all that it keeps for this app. */
  forget(session?: StoredSession): void;
}

function relayAt(url: string): WorkerRelay | null {
  const { storageKey: key, storage, endsWithPage, timeoutMs } = inject(SETTINGS);
  const isCookieMode = storage === 'memory';
  if (!inject(Page).document || endsWithPage) return null;
  const mayUseDisk = !isCookieMode && !inject(HAS_OWN_STORE, { optional: true });
  const wake = linkToWorker(url);

  // In cookie mode no revision is stored. Elsewhere a tab of release 0.1 may leave `attempt` stale.
  const attemptOf = ({ attempt, revision }: StoredSession): string =>
    (isCookieMode && attempt) || revision;
  const forget = (session?: StoredSession): void =>
    void wake().then((post) =>
      post?.({ command: 'forget', key, attempt: session && attemptOf(session) }),
    );

  const transportFor =
    (session: StoredSession): Transport =>
    (request, next) => {
      const startedAt = Date.now();
      const described = toWorkerRequest(request);
      if (!described) return next(request);
      return defer(wake).pipe(
        concatMap((post) => {
          // The page was frozen meanwhile, so another may have spent the token.
          if (Date.now() - startedAt >= timeoutMs) return EMPTY;
          if (!post) return next(request);
          const asking = post<WorkerReply | null>({
            command: 'ask',
            key,
            attempt: attemptOf(session),
            request: described,
            timeoutMs: WORKER_PATIENCE * timeoutMs,
            mayUseDisk,
          });
          return asking.then((reply) => toResponse(reply, request.url));
        }),
      );
    };
  return { transportFor, wake, forget };
}

function followSession(): void {
  const relay = inject(REFRESH_RELAY) as WorkerRelay | null;
  if (!relay) return;
  // The last page may have died between a logout and its message to the worker.
  const { changes$ } = inject(SessionState);
  changes$.pipe(take(1)).subscribe(({ session }) => session ?? relay.forget());
  // So that the worker is there by the first refresh of each sign-in.
  changes$
    .pipe(
      map(({ session }) => session?.id),
      distinctUntilChanged(),
    )
    .subscribe((id) => id && void relay.wake());
}
