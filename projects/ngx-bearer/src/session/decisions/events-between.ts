import type { AuthEvent } from '../auth-event';
import { type TabState, shownIn } from './tab-state';

/** What to tell the app when one state follows another. */
export function eventsBetween(before: TabState, after: TabState): AuthEvent[] {
  if (after.phase === 'signed-out') {
    const { reason } = after;
    return before.session && reason ? [{ type: 'signed-out', reason }] : [];
  }
  // A session restored at start-up is no news.
  if (after.phase === 'restoring' || (before.phase === 'restoring' && before.atStartUp)) return [];

  const shown = shownIn(before);
  if (shown?.id !== after.session.id) return [{ type: 'signed-in' }];
  const { revision, tokens } = after.session;
  return shown.revision !== revision && tokens.accessToken ? [{ type: 'refreshed' }] : [];
}
