import { Injectable, inject } from '@angular/core';
import { Subject } from 'rxjs';
import { type Reply, SETTINGS, type StoredSession, tryOrUndefined, pathOf } from '../../core';
import type { Troubles } from './explain-sign-out';
import { Secrets } from './secrets';
import type { TraceEntry } from './trace-entry';

const MAX_QUOTED_CHARS = 200;

/** Gathers the entries of a trace. */
@Injectable()
export class Tracer {
  readonly #settings = inject(SETTINGS);
  #session?: StoredSession;
  #troubles: Troubles = {};

  readonly entries$ = new Subject<TraceEntry>();
  readonly secrets = new Secrets();

  get troubles(): Troubles {
    return this.#troubles;
  }

  /** A URL without the parts that may hold a secret. */
  pathOf(url: string): string {
    return this.secrets.maskPath(pathOf(url)).slice(0, MAX_QUOTED_CHARS);
  }

  /** The server's own words, or nothing. */
  messageIn(reply?: Reply, credentials?: readonly string[]): string | undefined {
    // A success in plain text may be the token itself.
    if (!reply?.status || (reply.status < 400 && typeof reply.body === 'string')) return undefined;
    const message: unknown = tryOrUndefined(() => this.#settings.contract.readMessage(reply));
    if (typeof message !== 'string') return undefined;
    return `“${this.secrets.mask(message, credentials).slice(0, MAX_QUOTED_CHARS)}”`;
  }

  /** Keeps what may explain a sign-out, until the tokens are replaced. */
  noteTrouble(accessToken: string | undefined, trouble: Troubles): void {
    if (accessToken !== this.#session?.tokens.accessToken) return;
    this.#troubles = { ...this.#troubles, ...trouble };
  }

  /** The session has changed. */
  follow(session?: StoredSession): void {
    if (session) this.secrets.remember(session.tokens);
    if (session?.revision !== this.#session?.revision) this.#troubles = {};
    this.#session = session;
  }
}
