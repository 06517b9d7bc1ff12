/** What a tab knows when a request is about to go out. */
export interface Facts {
  madeBy: 'user' | 'guest';
  isWrite: boolean;
  /** Whose the cookie was when this tab last knew. To a guest, any user is another. */
  cookie: 'makers' | 'anothers' | 'nobodys';
  /** In any tab. */
  isLoginUnderWay: boolean;
  /** This tab may have missed what another has stored. */
  mayBeBehind: boolean;
  /** The record has a sign-in whose user this tab has yet to learn. */
  isRestoring: boolean;
  isLogoutPending: boolean;
  /** "Who am I" has yet to answer a call that may have changed the cookie. */
  isOwnerInDoubt: boolean;
  /** There is a sign-in, and "who am I" has yet to tell this tab whose: after an outage, or a server's render. */
  isUnconfirmed: boolean;
}

/** What comes first, after which the request asks again. */
export type Errand = 'wait-for-login' | 'read-record' | 'wait-for-restore' | 'log-out' | 'ask-who';

export type Passage = 'send' | 'fail' | Errand;

/** Whether a request may go out with the cookie. docs/architecture.md has the table. */
export function passageFor(facts: Facts): Passage {
  const { madeBy, cookie, isWrite, isRestoring } = facts;
  if (madeBy === 'user' && cookie !== 'makers' && !isRestoring) return 'fail';
  if (facts.isLoginUnderWay) return 'wait-for-login';
  if (facts.mayBeBehind) return 'read-record';
  if (isRestoring) return 'wait-for-restore';
  if (facts.isLogoutPending) return 'log-out';
  if (facts.isOwnerInDoubt || (isWrite && facts.isUnconfirmed)) return 'ask-who';
  // A guest's read changes nothing, and its answer goes to the user who is now at the screen.
  return cookie === 'anothers' && isWrite ? 'fail' : 'send';
}
