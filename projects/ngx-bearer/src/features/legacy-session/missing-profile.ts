import { inject } from '@angular/core';
import {
  AuthApi,
  type AuthError,
  Profile,
  SessionState,
  type StoredSession,
  Timers,
  shownIn,
} from '../../core';

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;

/** Old tokens come with no profile. If the restore could not get one, this asks until the server decides. */
export function loadMissingProfile(): void {
  const api = inject(AuthApi);
  const timers = inject(Timers);
  const state = inject(SessionState);
  const profile = inject(Profile);

  const askUntilDecided = async (signIn: StoredSession): Promise<void> => {
    for (let pauseMs = FIRST_RETRY_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_RETRY_MS)) {
      const session = state.latest(signIn);
      if (!session || !state.lacksProfile(session)) return;
      await profile.load(session).catch(async (error: AuthError) => {
        const isRefused = error.code === 'rejected' && !api.mayBeFromProxy(error, 'profile');
        if (isRefused) await state.dispatch(session, { type: 'profile-refused' });
      });
      await new Promise<void>((resolve) => timers.after(pauseMs, resolve));
    }
  };

  let signInId: string | undefined;
  state.changes$.subscribe((now) => {
    const session = shownIn(now);
    if (!session || session.id === signInId) return;
    signInId = session.id;
    void askUntilDecided(session);
  });
}
