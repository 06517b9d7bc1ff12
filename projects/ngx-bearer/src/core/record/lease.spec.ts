import { T } from '../../../spec/sample-session';
import { holderOf, leaseFor, leaseState } from './lease';

describe('leaseState', () => {
  for (const [leasedAt, holderLives, state] of [
    [undefined, false, { is: 'free' }],
    [T - 4000, true, { is: 'held', until: T + 6000 }],
    [T - 4000, false, { is: 'abandoned' }],
    [T - 10_000, true, { is: 'lapsed' }],
    [T + 4000, true, { is: 'held', until: T + 6000 }],
    [T + 10_000, true, { is: 'lapsed' }],
  ] as const) {
    it(`is ${state.is} for a lease of ${leasedAt} whose holder ${holderLives ? 'lives' : 'is gone'}`, () =>
      expect(
        leaseState(
          leaseFor('holder', leasedAt!),
          { leaseMs: 10_000, deadHolder: holderLives ? '' : 'holder' },
          T,
        ),
      ).toEqual(state));
  }

  it('knows no holder for a lease that an earlier release has taken over', () => {
    const holder = { name: 'dead', leasedAt: T };
    expect([T, T + 1].map((leasedAt) => holderOf({ leasedAt, holder }))).toEqual([
      'dead',
      undefined,
    ]);
  });
});
