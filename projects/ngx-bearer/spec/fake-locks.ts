interface Claim {
  page: object;
  name: string;
  isShared: boolean;
  grant(): void;
}

/** Web Locks that keep step with the fake clock, and that a page loses when it dies. */
export class FakeLocks {
  /** How many requests have had to wait. */
  waits = 0;
  private held: Claim[] = [];
  private waiting: Claim[] = [];

  /** One page's `navigator.locks`. */
  managerFor(page: object) {
    const request = (name: string, { mode, ifAvailable, signal }: LockOptions, use) =>
      new Promise((resolve, reject) => {
        const grant = () =>
          Promise.resolve({ name })
            .then(use)
            .finally(() => this.drop((each) => each === claim))
            .then(resolve, reject);
        const claim: Claim = { page, name, isShared: mode === 'shared', grant };
        const mustWait = this.isBlocked(claim, [...this.held, ...this.waiting]);
        if (mustWait && ifAvailable) return resolve(Promise.resolve(null).then(use));
        if (mustWait) this.waits++;
        signal?.addEventListener('abort', () => {
          if (!this.waiting.includes(claim)) return;
          this.drop((each) => each === claim);
          reject(signal.reason);
        });
        this.waiting.push(claim);
        this.grantNext();
      });
    return { request };
  }

  freeAllOf(page: object) {
    this.drop((claim) => claim.page === page);
  }

  private drop(isGone: (claim: Claim) => boolean) {
    this.held = this.held.filter((claim) => !isGone(claim));
    this.waiting = this.waiting.filter((claim) => !isGone(claim));
    this.grantNext();
  }

  private grantNext() {
    const stillWaiting: Claim[] = [];
    for (const claim of this.waiting) {
      const isBlocked = this.isBlocked(claim, [...this.held, ...stillWaiting]);
      (isBlocked ? stillWaiting : this.held).push(claim);
      if (!isBlocked) claim.grant();
    }
    this.waiting = stillWaiting;
  }

  private isBlocked({ name, isShared }: Claim, ahead: Claim[]) {
    return ahead.some((other) => other.name === name && !(isShared && other.isShared));
  }
}
