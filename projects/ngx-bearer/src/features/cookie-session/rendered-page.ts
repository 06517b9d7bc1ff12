import { Injectable, TransferState, inject, makeStateKey } from '@angular/core';
import {
  AuthService,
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
  /** The entries of Angular's transfer cache that are for this visitor alone. */
  replyKeys: string[];
}

/** The oldest ticket, so that the server's answer overrules nothing that a tab has learnt. */
export const ASKED_BY_SERVER = 0;

export const RENDERED = /* @__PURE__ */ makeStateKey<Rendered | null>('ngx-bearer');

/** In the browser: starts as the visitor whom the server has rendered for. */
@Injectable()
export class RenderedPage {
  readonly #state = inject(SessionState);
  readonly rendered = inject(Page).document && inject(TransferState).get(RENDERED, null);
  readonly isForGuest = this.rendered?.profile === null;

  /** The user whom the server has rendered for, as an answer of "who am I", until the start-up ends. */
  get visitorAtStartUp(): TokenArrival | undefined {
    const { now } = this.#state;
    const profile: Wire = this.rendered?.profile;
    if (!profile || now.phase !== 'restoring' || !now.atStartUp) return undefined;
    return { ...arrivalFrom('refresh', ASKED_BY_SERVER), tokens: NO_TOKENS, profile };
  }
}

/** An app initializer. The server's page stays on screen until the app can paint the same. */
export async function waitForRenderedVisitor(): Promise<void> {
  if (!inject(TransferState).get(RENDERED, null) || !tryOrUndefined(inject(READ_SETTINGS))) return;
  const wait = injectGuardWait();
  await inject(AuthService).ready();
  await wait();
}
