import { standardContract } from 'ngx-bearer';
import { T, refreshLasting, session } from '../../../spec/sample-session';
import { afterRefresh } from './after-refresh';

describe('afterRefresh', () => {
  const mine = { leasedAt: T + 5 };
  const theirs = { leasedAt: T + 9 };
  const earlier = { leasedAt: T, holder: { name: 'slow', leasedAt: T } };
  const newer = { revision: 'other' };
  const now = T + 50_000;
  const arrival = { id: 'second', receivedAt: now, tokens: { accessToken: 'a2' } };
  const renewed = {
    revision: 'second',
    tokens: { accessToken: 'a2', refreshToken: 'r1' },
    receivedAt: now,
    expiresAt: null,
    rights: {},
  };
  const expired = { expiresAt: now };

  for (const [name, stored, attempt, is, result] of [
    ['saves new tokens and frees the lock', mine, {}, 'renewed', renewed],
    ['saves them although the lock was taken over', theirs, {}, 'renewed', renewed],
    ['drops them if another tab has newer ones', newer, {}, 'renewed', newer],
    ['frees the lock after a failure', mine, {}, 'failed', {}],
    ["gives it back to a call that's still open", mine, { earlier }, 'failed', earlier],
    ["leaves another tab's lock alone", theirs, {}, 'refused', theirs],
    ['stops renewing without a route', mine, {}, 'no-route', { final: true }],
    ['ends the session on a refusal', mine, {}, 'refused', 'rejected'],
    ['keeps newer tokens on a refusal', { ...mine, ...newer }, {}, 'refused', newer],
    [
      'waits for the call that may have spent the token',
      mine,
      { earlier },
      'refused',
      { final: true, leasedAt: now, holder: { name: 'slow', leasedAt: now } },
    ],
    [
      'calls a plain token that was too old expired',
      mine,
      { renewable: 'while-valid', session: session({ ...mine, ...expired }) },
      'refused',
      'expired',
    ],
    [
      'lets a good token outlive its refresh token',
      mine,
      { session: session({ ...mine, ...refreshLasting(40) }) },
      'refused',
      { final: true },
    ],
  ] as any) {
    it(name, () => {
      const whole = { session: session(mine), renewable: 'after-expiry', ...attempt };
      const after = afterRefresh(
        session(stored),
        whole,
        { is, arrival } as any,
        now,
        standardContract,
      );
      expect(JSON.parse(JSON.stringify(after))).toEqual(
        typeof result === 'string' ? result : session(result),
      );
    });
  }
});
