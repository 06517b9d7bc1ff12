import { Facts, Passage, passageFor } from './passage';

const AT_REST: Facts = {
  madeBy: 'user',
  isWrite: true,
  cookie: 'makers',
  isLoginUnderWay: false,
  mayBeBehind: false,
  isRestoring: false,
  isLogoutPending: false,
  isOwnerInDoubt: false,
  isUnconfirmed: false,
};
const GUEST = { madeBy: 'guest', cookie: 'nobodys' } as const;
const READ = { isWrite: false };

describe('passageFor', () => {
  for (const [facts, passage] of [
    [{}, 'send'],
    [GUEST, 'send'],

    [{ cookie: 'anothers' }, 'fail'],
    [{ cookie: 'anothers', ...READ }, 'fail'],
    [{ cookie: 'anothers', isLoginUnderWay: true }, 'fail'],
    [{ cookie: 'nobodys' }, 'fail'],
    [{ cookie: 'nobodys', isLogoutPending: true }, 'fail'],
    [{ ...GUEST, cookie: 'anothers' }, 'fail'],
    [{ ...GUEST, cookie: 'anothers', ...READ }, 'send'],

    [{ isLoginUnderWay: true }, 'wait-for-login'],
    [{ ...GUEST, isLoginUnderWay: true }, 'wait-for-login'],
    [{ ...GUEST, ...READ, isLoginUnderWay: true }, 'wait-for-login'],
    [{ isLoginUnderWay: true, mayBeBehind: true, isOwnerInDoubt: true }, 'wait-for-login'],
    [{ mayBeBehind: true }, 'read-record'],
    [{ ...GUEST, mayBeBehind: true, isOwnerInDoubt: true }, 'read-record'],
    [{ cookie: 'nobodys', isRestoring: true }, 'wait-for-restore'],
    [{ ...GUEST, isRestoring: true }, 'wait-for-restore'],
    [{ isOwnerInDoubt: true, ...READ }, 'ask-who'],
    [{ ...GUEST, isOwnerInDoubt: true }, 'ask-who'],
    [{ isUnconfirmed: true }, 'ask-who'],
    [{ ...GUEST, isUnconfirmed: true }, 'ask-who'],
    [{ isUnconfirmed: true, ...READ }, 'send'],

    [{ ...GUEST, isLogoutPending: true }, 'log-out'],
    [{ ...GUEST, ...READ, isLogoutPending: true }, 'log-out'],
    [{ ...GUEST, isLogoutPending: true, isOwnerInDoubt: true }, 'log-out'],
    // A logout that is sent now could end the session that the login brings.
    [{ ...GUEST, isLogoutPending: true, isLoginUnderWay: true }, 'wait-for-login'],
    [{ ...GUEST, isLogoutPending: true, mayBeBehind: true }, 'read-record'],
  ] as [Partial<Facts>, Passage][]) {
    it(`gives ${passage} for ${JSON.stringify(facts)}`, () =>
      expect(passageFor({ ...AT_REST, ...facts })).toBe(passage));
  }
});
