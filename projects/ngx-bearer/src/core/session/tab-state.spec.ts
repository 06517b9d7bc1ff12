import { session } from '../../../spec/sample-session';
import { eventsBetween, stateWith } from './tab-state';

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
