import { HttpHeaders, type HttpRequest, HttpResponse } from '@angular/common/http';
import { ApplicationRef, Injectable, TransferState, inject, makeStateKey } from '@angular/core';
import { concatMap, defer, from, of } from 'rxjs';
import {
  AuthService,
  type Events,
  Page,
  READ_SETTINGS,
  SessionState,
  type TokenArrival,
  type Wire,
  arrivalFrom,
  injectGuardWait,
  tryOrUndefined,
} from '../../core';
import { NO_TOKENS } from './cookie-contract';

/** What the server has put into the page that it rendered. */
export interface Rendered {
  /** The body of "who am I". `null`: a guest. */
  profile: Wire;
  replies: Record<string, { status: number; body: unknown; headers: Record<string, string[]> }>;
}

/** The oldest ticket, so that the server's answer overrules nothing that a tab has learnt. */
export const ASKED_BY_SERVER = 0;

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

  readonly isForGuest = this.#rendered?.profile === null;

  constructor() {
    if (!this.#rendered) return;

    let first: number | undefined;
    this.#state.changes$.subscribe(({ phase, user }) => {
      if (phase === 'restoring') return;
      first ??= user.generation;
      const isAsRendered =
        this.isForGuest === (phase === 'signed-out') && user.generation === first;
      if (!isAsRendered) this.#replies = undefined;
    });
  }

  /** The user whom the server has rendered for, as an answer of "who am I", until the start-up ends. */
  get visitorAtStartUp(): TokenArrival | undefined {
    const { now } = this.#state;
    const profile: Wire = this.#rendered?.profile;
    if (!profile || now.phase !== 'restoring' || !now.atStartUp) return undefined;
    return { ...arrivalFrom('refresh', ASKED_BY_SERVER), tokens: NO_TOKENS, profile };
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
}

/** An app initializer. The server's page stays on screen until the app can paint the same. */
export async function waitForRenderedVisitor(): Promise<void> {
  if (!inject(TransferState).get(RENDERED, null) || !tryOrUndefined(inject(READ_SETTINGS))) return;
  const wait = injectGuardWait();
  await inject(AuthService).ready();
  await wait();
}

/** Makes a bootstrap listener. Before the bootstrap, an app counts as stable. */
export function forgetRepliesWhenStable(): () => void {
  const app = inject(ApplicationRef);
  const page = inject(TransferState).get(RENDERED, null) && inject(RenderedPage);
  return () => void (page && app.whenStable().then(() => page.forgetReplies()));
}
