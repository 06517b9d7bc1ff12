import { HttpErrorResponse } from '@angular/common/http';
import { Observable, type Subscriber } from 'rxjs';
import { AuthError, type Timers } from '../../core';

const MAX_HELD = 100;

/** The requests that wait for a locked page's user. */
export class HeldRequests {
  readonly #timers: Timers;
  readonly #holdMs: number;
  readonly #waiting = new Set<{ place: number; subscriber: Subscriber<void>; fail(): void }>();

  constructor(timers: Timers, holdMs: number) {
    this.#timers = timers;
    this.#holdMs = holdMs;
  }

  /**
   * Emits when the request may go, or fails with a 401.
   *
   * @param place - Requests go in the order in which they were made, whenever they were held.
   */
  hold(place: number, refusal?: HttpErrorResponse): Observable<void> {
    return new Observable((subscriber) => {
      const fail = (): void =>
        subscriber.error(
          refusal ?? new HttpErrorResponse({ status: 401, error: new AuthError('no-session') }),
        );
      if (this.#waiting.size >= MAX_HELD) return fail();
      const entry = { place, subscriber, fail };
      this.#waiting.add(entry);
      subscriber.add(() => this.#waiting.delete(entry));
      return this.#timers.after(this.#holdMs, fail, fail);
    });
  }

  sendAll(): void {
    for (const { subscriber } of [...this.#waiting].sort((a, b) => a.place - b.place)) {
      subscriber.next();
      subscriber.complete();
    }
  }

  failAll(): void {
    for (const { fail } of [...this.#waiting]) fail();
  }
}
