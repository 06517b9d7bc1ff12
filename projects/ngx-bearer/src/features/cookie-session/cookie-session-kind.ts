import { Injectable, inject } from '@angular/core';
import type { KindWithoutToken, Renewable, StoredSession, TokenArrival } from '../../core';
import { WhoAmI } from './who-am-i';

/** The cookie is the whole proof, and only the server can say whose it is. */
@Injectable()
export class CookieSessionKind implements KindWithoutToken {
  readonly #whoAmI = inject(WhoAmI);

  readonly hasToken = false;
  readonly hasAmbientProof = true;
  readonly findsSessions = true;

  /** No time ends it, only the server's answer. */
  renewable(): Renewable {
    return 'after-expiry';
  }

  identify(): Promise<TokenArrival> {
    return this.#whoAmI.identify();
  }

  verify(stale: StoredSession, askedAfter?: number): Promise<void> {
    return this.#whoAmI.verify(stale, askedAfter);
  }
}
