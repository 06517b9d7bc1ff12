import { HttpHeaders, type HttpRequest, HttpResponse } from '@angular/common/http';
import { ApplicationRef, Injectable, TransferState, inject, makeStateKey } from '@angular/core';
import { concatMap, defer, from, of } from 'rxjs';
import {
  AuthService,
  type Events,
  GUARD_WAIT,
  Page,
  READ_SETTINGS,
  Renewer,
  SessionState,
  type Wire,
  arrivalFrom,
  tryOrUndefined,
} from '../../core';
import { CookieSessionKind, NO_TOKENS } from './cookie-session-kind';

/** What the server has put into the page that it rendered. */
export interface Rendered {
  /** The body of "who am I". `null`: a guest. */
  profile: Wire;
  replies: Record<string, { status: number; body: unknown; headers: Record<string, string[]> }>;
}

export const RENDERED = /* @__PURE__ */ makeStateKey<Rendered | null>('ngx-bearer');

/** Under which a GET's reply goes with the page. Nothing: it does not. */
export function replyKeyOf({
  method,
  responseType,
  urlWithParams,
  transferCache,
}: HttpRequest<unknown>): string | undefined {
  const mayGo =
    method === 'GET' && transferCache !== false && ['json', 'text'].includes(responseType);
  return mayGo ? `${responseType} ${urlWithParams}` : undefined;
}

/** In the browser: starts as the visitor whom the server has rendered for, and reuses its replies. */
@Injectable()
export class RenderedPage {
  readonly #rendered = inject(Page).document && inject(TransferState).get(RENDERED, null);
  readonly #state = inject(SessionState);
  #replies = this.#rendered?.replies;
  /** Until "who am I" has had its say on the server's user. It never rejects. */
  #confirming?: Promise<unknown>;

  readonly isForGuest = this.#rendered?.profile === null;

  constructor() {
    if (!this.#rendered) return;

    const { profile } = this.#rendered;
    let first: number | undefined;
    this.#state.changes$.subscribe(({ phase, user }) => {
      if (phase === 'restoring') return;
      first ??= user.generation;
      const isAsRendered =
        this.isForGuest === (phase === 'signed-out') && user.generation === first;
      if (!isAsRendered) this.#replies = undefined;
    });
    if (profile) this.#startAs(profile);
  }

  get confirming(): Promise<unknown> | undefined {
    return this.#confirming;
  }

  forgetReplies(): void {
    this.#replies = undefined;
  }

  reuseReply(sending$: Events, request: HttpRequest<unknown>): Events {
    const key = this.#replies && replyKeyOf(request);
    if (!key) return sending$;
    const replyOrSend = (): Events => {
      const reply = this.#replies?.[key];
      return reply
        ? of(
            new HttpResponse({
              ...reply,
              headers: new HttpHeaders(reply.headers),
              url: request.urlWithParams,
            }),
          )
        : sending$;
    };
    const isKnown = (): boolean => this.#state.now.phase !== 'restoring';
    return defer(() =>
      isKnown() ? replyOrSend() : from(this.#state.until(isKnown)).pipe(concatMap(replyOrSend)),
    );
  }

  #startAs(profile: Wire): void {
    const kind = inject(CookieSessionKind);
    const renewer = inject(Renewer);
    // With the oldest ticket, it overrules nothing that another tab has learnt.
    kind.answerNextRefreshWith(
      Promise.resolve({ ...arrivalFrom('refresh', 0), tokens: NO_TOKENS, profile }),
    );
    const confirm = async (): Promise<void> => {
      await this.#state.until(() => this.#state.now.phase !== 'restoring');
      kind.answerNextRefreshWith(undefined);
      const { session } = this.#state;
      if (session) await renewer.renew(session).catch(() => undefined);
      this.#confirming = undefined;
    };
    this.#confirming = confirm();
  }
}

/** An app initializer. The server's page stays on screen until the app can paint the same. */
export async function waitForRenderedVisitor(): Promise<void> {
  if (!inject(TransferState).get(RENDERED, null) || !tryOrUndefined(inject(READ_SETTINGS))) return;
  const wait = inject(GUARD_WAIT, { optional: true });
  await inject(AuthService).ready();
  await wait?.();
}

/** Makes a bootstrap listener. Before the bootstrap, an app counts as stable. */
export function forgetRepliesWhenStable(): () => void {
  const app = inject(ApplicationRef);
  const page = inject(TransferState).get(RENDERED, null) && inject(RenderedPage);
  return () => void (page && app.whenStable().then(() => page.forgetReplies()));
}
