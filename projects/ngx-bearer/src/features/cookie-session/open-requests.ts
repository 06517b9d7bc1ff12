import {
  type HttpEvent,
  HttpEventType,
  type HttpHandlerFn,
  type HttpRequest,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { Observable, Subject, firstValueFrom, tap } from 'rxjs';
import { Page, SETTINGS, type TabMessage, joinTabs } from '../../core';

/** What an aborted request fails with. */
export const ABORTED = /* @__PURE__ */ Symbol();
/** The same, if its user is known to have logged out. */
export const LOGGED_OUT = /* @__PURE__ */ Symbol();

/** How long after an answer its cookie may still have been the last one set. */
const LATELY_MS = 1000;

/**
 * The requests whose answers have yet to begin. Some backends set the session's cookie again with each
 * reply, so a slow one would undo a logout or a login. An aborted request sets no cookie.
 */
@Injectable()
export class OpenRequests {
  readonly #open = new Set<{ isRead: boolean; abort(why: symbol): void }>();
  readonly #tellTabs?: (message: TabMessage) => void;

  #lastClosedAt = -Infinity;

  /** Emits when a write goes out, and when its answer begins. */
  readonly writesChanged$ = new Subject<void>();

  constructor() {
    const { document, alive } = inject(Page);
    const name = `${inject(SETTINGS).storageKey}:new-cookie`;
    if (document) this.#tellTabs = joinTabs(name, alive, () => this.abortHere());
  }

  get hasWrites(): boolean {
    return [...this.#open].some(({ isRead }) => !isRead);
  }

  get wasBusyLately(): boolean {
    return this.#open.size > 0 || Math.abs(Date.now() - this.#lastClosedAt) < LATELY_MS;
  }

  watch(next: HttpHandlerFn): HttpHandlerFn {
    return (request) =>
      new Observable((subscriber) => {
        const entry = { isRead: isRead(request), abort: (why: symbol) => subscriber.error(why) };
        const close = (): void => {
          if (!this.#open.delete(entry)) return;
          this.#lastClosedAt = Date.now();
          if (!entry.isRead) this.writesChanged$.next();
        };
        this.#open.add(entry);
        if (!entry.isRead) this.writesChanged$.next();
        subscriber.add(close);
        const closeAtHeaders = ({ type }: HttpEvent<unknown>): void => {
          if (type !== HttpEventType.Sent && type !== HttpEventType.UploadProgress) close();
        };
        return next(request).pipe(tap(closeAtHeaders)).subscribe(subscriber);
      });
  }

  async whenWritesAreDone(): Promise<void> {
    while (this.hasWrites) await firstValueFrom(this.writesChanged$);
  }

  abortHere(why: symbol = ABORTED): void {
    for (const { abort } of [...this.#open]) abort(why);
  }

  abortInAllTabs(): void {
    this.#tellTabs?.({});
    this.abortHere();
  }
}

export function isRead({ method }: HttpRequest<unknown>): boolean {
  return ['GET', 'HEAD', 'OPTIONS'].includes(method);
}
