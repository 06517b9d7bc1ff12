import {
  type AuthFeature,
  withIdleTimeout,
  withReauthentication,
  withRefreshWorker,
} from 'ngx-bearer';

export function featuresFor({ idleMs, worker, lock }: any): AuthFeature[] {
  return [
    idleMs && withIdleTimeout({ afterMs: idleMs }),
    lock && withReauthentication(lock),
    worker && withRefreshWorker(worker),
  ].filter(Boolean);
}
