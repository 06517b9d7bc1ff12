import { Injectable, inject, untracked } from '@angular/core';
import { Observable, type Subscriber, of } from 'rxjs';
import {
  AuthError,
  type AuthRequest,
  CurrentUser,
  type LoginStep,
  Page,
  type Reply,
  SETTINGS,
  SessionState,
  TokenSource,
  Updater,
  ticket,
  tryOrUndefined,
} from '../../core';
import { type StepState, Steps } from '../steps';

/** What becomes of a held request. */
export type Release = 'send-again' | 'give-up' | 'user-left';

/** One sending of a request. */
export interface Attempt {
  /** A ticket. */
  sentAt: number;
  isReplaced(): boolean;
}

/** The one question of an app, and the requests that wait for its answer. */
@Injectable()
export class StepUp implements StepState {
  readonly #contract = inject(SETTINGS).contract;
  readonly #page = inject(Page);
  readonly #state = inject(SessionState);
  readonly #user = inject(CurrentUser);
  readonly #tokens = inject(TokenSource);
  readonly #updater = inject(Updater);
  readonly #steps = new Steps();
  readonly #waiting = new Map<Subscriber<Release>, Attempt>();
  /** The ticket of the last right answer. */
  #answeredAt = 0;

  readonly busy = this.#steps.busy;
  readonly error = this.#steps.error;
  readonly step = this.#steps.step;

  constructor() {
    this.#user.left$.subscribe(() => this.#releaseAll('user-left'));
    this.#state.events$.subscribe(({ type }) => {
      // On a locked page the requests wait on, and the user's next login is their answer.
      if (type === 'signed-out') this.#steps.reset();
      if (type === 'signed-in') this.#releaseAll('send-again');
    });
  }

  /** For a request that goes out now. */
  attempt(): Attempt {
    return { sentAt: ticket(), isReplaced: this.#user.watchForAnother() };
  }

  /** The demand in a reply, if there is a user here who could meet it. */
  demandIn(reply?: Reply): LoginStep | undefined {
    if (!reply || !this.#page.document || this.#state.now.phase !== 'signed-in') return undefined;
    return tryOrUndefined(() => this.#contract.readStepUp?.(reply)) ?? undefined;
  }

  /** Asks the user, unless they are being asked or have answered since. It emits once. */
  hold(step: LoginStep, attempt: Attempt): Observable<Release> {
    if (attempt.isReplaced()) return of('user-left');
    if (attempt.sentAt < this.#answeredAt) return of('send-again');
    return new Observable((subscriber) => {
      this.#waiting.set(subscriber, attempt);
      if (!untracked(this.step))
        this.#page.zone.run(() => this.#steps.open(step, this.#sendAnswer));
      return () => {
        if (this.#waiting.delete(subscriber) && !this.#waiting.size) this.#steps.reset();
      };
    });
  }

  async answer(fields: object): Promise<boolean> {
    const isRight = await this.#steps.answer(fields);
    if (untracked(this.error)?.reason === 'step-lapsed') this.#releaseAll('give-up');
    return isRight;
  }

  cancel(): void {
    this.#steps.cancel();
    this.#releaseAll('give-up');
  }

  /** Past `updateWith`, which would hold it. */
  readonly #sendAnswer = async (answer: AuthRequest): Promise<void> => {
    const session = await this.#tokens.whenSendable();
    if (!session) throw new AuthError('no-session');
    await this.#updater.update(session, answer).catch((error: AuthError) => {
      throw Object.assign(error, { step: this.demandIn(error.reply) });
    });
    this.#answeredAt = ticket();
    this.#releaseAll('send-again');
  };

  #releaseAll(release: Release): void {
    const waiting = [...this.#waiting].sort(([, a], [, b]) => a.sentAt - b.sentAt);
    this.#waiting.clear();
    this.#steps.reset();
    for (const [subscriber, { isReplaced }] of waiting) {
      subscriber.next(isReplaced() ? 'user-left' : release);
      subscriber.complete();
    }
  }
}
