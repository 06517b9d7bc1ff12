import { HttpHeaders } from '@angular/common/http';
import { AuthError } from 'ngx-bearer';
import { T, refreshLasting, session } from '../../../spec/sample-session';
import { afterFailure, nextStep } from './policy';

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
