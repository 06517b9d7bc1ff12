import { type AuthFeature, withIdleTimeout, withRefreshWorker } from 'ngx-bearer';

export const release: string = 'current';

export function featuresFor({ idleMs, worker }: any): AuthFeature[] {
  return [
    idleMs && withIdleTimeout({ afterMs: idleMs }),
    worker && withRefreshWorker(worker),
  ].filter(Boolean);
}
