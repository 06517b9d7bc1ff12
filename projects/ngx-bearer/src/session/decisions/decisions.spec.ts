import { HttpHeaders } from '@angular/common/http';
import { AuthError, standardContract } from 'ngx-bearer';
import { afterRefresh } from '../../record/after-refresh';
import { eventsBetween } from './events-between';
import { afterFailure } from './failure';
import { holderOf, lockState } from '../../record/lease';
import { nextStep } from './next-step';
import { stateWith } from './tab-state';

/** Received at 1,000 s, and good for 100 s. */
const T = 1_000_000;
const session = (more = {}): any => ({
  id: 'one',
  revision: 'first',
  tokens: { accessToken: 'a1', refreshToken: 'r1' },
  receivedAt: T,
  expiresAt: T + 100_000,
  remember: true,
  ...more,
});
const refreshLasting = (seconds: number) => ({
  tokens: { accessToken: 'a1', refreshToken: 'r1', refreshExpiresIn: seconds },
});

describe('nextStep', () => {
  const failure = { retryAt: T + 200_000 };
  const wait = (ms: number) => ({ do: 'wait', until: T + ms });
  const end = (reason: string) => ({ do: 'end', reason });
  const refresh = { do: 'refresh' };

  for (const [name, situation, ms, step] of [
    ['a young token', {}, 0, wait(75_000)],
    ['a token late in its life', {}, 75_000, refresh],
    ['no lifetime', { session: session({ expiresAt: null }) }, 0, wait(Infinity)],
    ['a clock set back', {}, -5000, refresh],
    ['a short refresh token', { session: session(refreshLasting(40)) }, 0, wait(30_000)],
    ['a refresh token too short to use', { session: session(refreshLasting(1)) }, 0, wait(75_000)],
    ['a failure', { failure }, 150_000, wait(200_000)],
    ['a retry that is due', { failure }, 200_000, refresh],
    ['a refusal in an outage', { failure, refused: true }, 0, wait(200_000)],
    ['no refresh', { renewable: 'never' }, 0, wait(100_000)],
    ['no refresh, at expiry', { renewable: 'never' }, 100_000, end('expired')],
    ['no refresh, and a refusal', { renewable: 'never', refused: true }, 0, end('rejected')],
    ['a plain token past expiry', { renewable: 'while-valid' }, 100_000, refresh],
    ['a plain token in an outage', { renewable: 'while-valid', failure }, 0, wait(100_000)],
    ['the same at expiry', { renewable: 'while-valid', failure }, 100_000, end('expired')],
    ['both tokens over', { session: session(refreshLasting(120)) }, 120_000, refresh],
    [
      'the same, tried',
      { session: session(refreshLasting(120)), failure },
      120_000,
      end('expired'),
    ],
    [
      'a refusal after the refresh token is over',
      { session: session(refreshLasting(40)), failure, refused: true },
      50_000,
      end('expired'),
    ],
  ] as any) {
    it(`given ${name}, is ${step.do}`, () => {
      const whole = { session: session(), renewable: 'after-expiry', ...situation };
      expect(nextStep(whole, T + ms)).toEqual(step);
    });
  }
});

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

describe('lockState', () => {
  for (const [leasedAt, holderLives, state] of [
    [undefined, false, { is: 'free' }],
    [T - 4000, true, { is: 'held', until: T + 6000 }],
    [T - 4000, false, { is: 'abandoned' }],
    [T - 10_000, true, { is: 'lapsed' }],
    [T + 4000, true, { is: 'held', until: T + 6000 }],
    [T + 10_000, true, { is: 'lapsed' }],
  ] as const) {
    it(`is ${state.is} for a lease of ${leasedAt} whose holder ${holderLives ? 'lives' : 'is gone'}`, () =>
      expect(lockState({ leasedAt }, holderLives, T, 10_000)).toEqual(state));
  }

  it('knows no holder for a lease that an earlier release has taken over', () => {
    const holder = { name: 'dead', leasedAt: T };
    expect([T, T + 1].map((leasedAt) => holderOf({ leasedAt, holder }))).toEqual([
      'dead',
      undefined,
    ]);
  });
});

describe('the states of a tab', () => {
  const states: Record<string, any> = {
    starting: { phase: 'restoring', atStartUp: true },
    'starting with a session': { phase: 'restoring', atStartUp: true, session: session() },
    restoring: { phase: 'restoring', session: session() },
    in: { phase: 'signed-in', session: session() },
    'in with new tokens': { phase: 'signed-in', session: session({ revision: 'second' }) },
    'in as another': { phase: 'signed-in', session: session({ id: 'two' }) },
    out: { phase: 'signed-out' },
    'out for idleness': { phase: 'signed-out', reason: 'idle' },
    'out in an outage': { phase: 'signed-out', session: session() },
  };

  for (const [before, after, events] of [
    ['starting', 'in', []],
    ['starting', 'out', []],
    ['starting with a session', 'out for idleness', [{ type: 'signed-out', reason: 'idle' }]],
    ['starting with a session', 'out in an outage', []],
    ['out', 'restoring', []],
    ['restoring', 'in', [{ type: 'signed-in' }]],
    ['out', 'in', [{ type: 'signed-in' }]],
    ['out', 'out for idleness', []],
    ['out in an outage', 'in', [{ type: 'signed-in' }]],
    ['in', 'in', []],
    ['in', 'in with new tokens', [{ type: 'refreshed' }]],
    ['in', 'in as another', [{ type: 'signed-in' }]],
    ['in', 'out for idleness', [{ type: 'signed-out', reason: 'idle' }]],
  ] as any) {
    it(`emit ${events[0]?.type ?? 'nothing'} from ${before} to ${after}`, () =>
      expect(eventsBetween(states[before], states[after])).toEqual(events));
  }

  for (const [before, found, isWhole, phase] of [
    ['starting', {}, true, 'signed-in'],
    ['starting', {}, false, 'restoring'],
    ['restoring', {}, true, 'restoring'],
    ['in', {}, false, 'signed-in'],
    ['in', { id: 'two' }, false, 'restoring'],
    ['out in an outage', { tokens: { accessToken: '' }, receivedAt: 0 }, false, 'signed-out'],
  ] as any) {
    it(`go from ${before} to ${phase} on finding ${JSON.stringify(found)}, whole: ${isWhole}`, () =>
      expect(stateWith(states[before], session(found), isWhole).phase).toBe(phase));
  }
});

describe('afterFailure', () => {
  for (const [count, jitter, headers, ms] of [
    [0, 0, {}, 500],
    [3, 1, {}, 8000],
    [50, 1, {}, 30_000],
    [0, 1, { 'Retry-After': '7' }, 7000],
    [0, 1, { 'Retry-After': 'soon' }, 1000],
  ] as any) {
    it(`waits ${ms} ms after ${count} failures and ${JSON.stringify(headers)}`, () => {
      const reply: any = { headers: new HttpHeaders(headers) };
      const error = new AuthError('unavailable', null, { reply });
      expect(afterFailure({ count } as any, error, T, jitter).retryAt).toBe(T + ms);
    });
  }
});
