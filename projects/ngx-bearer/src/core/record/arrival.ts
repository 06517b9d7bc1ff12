import type { Reply, Tokens, Wire } from '../contract/auth-contract';

/** Tokens, or a word about the user, on their way into the record. */
export interface Arrival {
  /**
   * - `app`: `setSession`, whose tokens may be old.
   * - `header`: a renewal in any API reply, which may come from the HTTP cache.
   * - `tab`: what another tab has got, where the store does not show it.
   */
  from: 'app' | 'login' | 'refresh' | 'update' | 'header' | 'profile' | 'tab';
  /** Becomes the revision of the tokens. */
  id: string;
  /** The ticket of the call that brought it. */
  askedAt: number;
  receivedAt: number;
  reply?: Reply;
  tokens?: Tokens;
  /** The body of a login, refresh or `updateWith` reply, without passwords. */
  login?: Wire;
  profile?: Wire;
  /** The reply may have changed the user without bringing tokens. */
  mayChangeUser?: boolean;
}

export type TokenArrival = Arrival & { tokens: Tokens };
export type ReplyArrival = Arrival & { reply: Reply };
