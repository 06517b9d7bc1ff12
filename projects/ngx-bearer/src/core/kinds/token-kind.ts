import { inject } from '@angular/core';
import { SessionCalls } from '../api/session-calls';
import { SETTINGS } from '../config/settings';
import type { AuthRequest } from '../contract/auth-contract';
import type { TokenArrival } from '../record/arrival';
import { type Renewable, renewableUnder } from '../record/expiry';
import type { StoredSession } from '../record/stored-session';
import type { KindWithToken } from './session-kind';

/** The tokens that the page holds are the whole proof, so no call can get in another's way. */
export class TokenKind implements KindWithToken {
  readonly #contract = inject(SETTINGS).contract;
  readonly #calls = inject(SessionCalls);

  readonly hasAmbientProof = false;
  readonly findsSessions = false;
  readonly hasToken = true;

  renewable(session: StoredSession): Renewable {
    return renewableUnder(this.#contract, session);
  }

  refresh(request: AuthRequest, session: StoredSession): Promise<TokenArrival> {
    return this.#calls.refresh(request, session);
  }
}
