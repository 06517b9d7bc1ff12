import {
  type AuthFeature,
  withCookieSession,
  withIdleTimeout,
  withReauthentication,
  withRefreshWorker,
} from 'ngx-bearer';

export function featuresFor({ cookieSession, idleMs, worker, lock }: any): AuthFeature[] {
  return [
    cookieSession && withCookieSession(),
    idleMs && withIdleTimeout({ afterMs: idleMs }),
    lock && withReauthentication(lock),
    worker && withRefreshWorker(worker),
  ].filter(Boolean);
}
