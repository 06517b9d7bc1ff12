// The one door: code outside this folder imports nothing else from it.
import type { Provider } from '@angular/core';
import { Presence } from '../storage/presence';
import { SharedRecord } from '../storage/shared-record';
import { AuthService } from './auth-service';
import { CurrentUser } from './current-user';
import { SESSION_VIEW } from '../hooks';
import { Profile } from './profile';
import { Refresh } from './refresh';
import { RefreshLock } from './refresh-lock';
import { Refresher } from './refresher';
import { ReplyRenewal } from './reply-renewal';
import { Restore } from './restore';
import { Scheduler } from './scheduler';
import { SessionState } from './session-state';
import { SignIn } from './sign-in';
import { SignOut } from './sign-out';
import { TokenSource } from './token-source';
import { Updater } from './updater';

export type { AuthEvent, AuthStatus } from './auth-event';
export type { SignInOptions } from './sign-in';
export { type Ender, type TabState, shownIn } from './decisions/tab-state';
export { viewChanges } from './view-changes';
export { AuthService, CurrentUser, Refresher, SessionState, SignIn, SignOut, TokenSource };

export const SESSION_PROVIDERS: Provider[] = [
  [SharedRecord, Presence, SessionState],
  [{ provide: SESSION_VIEW, useExisting: SessionState }, CurrentUser],
  [RefreshLock, Refresh, Refresher, ReplyRenewal, Scheduler],
  [Restore, SignIn, Profile, Updater, SignOut, TokenSource, AuthService],
];
