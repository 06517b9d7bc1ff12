import type { HttpHandlerFn } from '@angular/common/http';
import { inject, provideEnvironmentInitializer } from '@angular/core';
import {
  ADJUST_STATE,
  type AuthFeature,
  LAST_STEP,
  ON_START,
  type Events,
  REQUEST_WRAPPERS,
  type ViewState,
} from '../../core';
import { DocumentReload } from './document-reload';
import { HistoryState } from './history-state';
import { OldDocument } from './old-document';
import { OneUser } from './one-user';
import { ReloadNote } from './reload-note';
import { ThisDocument } from './this-document';
import { UnfinishedWork } from './unfinished-work';

/**
 * Sees to it that no document serves two users. The page is loaded anew, in every tab: after a logout,
 * when a guarded page closes because its session has ended, and before another user is shown. So no
 * dialog, store or timer of one user reaches the next.
 *
 * @example
 * ```ts
 * provideAuth({ apiUrl: '/api' }, withReloadOnUserChange())
 * ```
 */
export function withReloadOnUserChange(): AuthFeature {
  return {
    needsOwnDocument: true,
    providers: [
      [ThisDocument, OldDocument, ReloadNote, OneUser, HistoryState, UnfinishedWork],
      {
        provide: ADJUST_STATE,
        useFactory: (user: OneUser) => (next: ViewState) => user.adjust(next),
        deps: [OneUser],
        multi: true,
      },
      {
        provide: LAST_STEP,
        useFactory: (old: OldDocument) => (next: HttpHandlerFn) => old.lastStep(next),
        deps: [OldDocument],
        multi: true,
      },
      {
        provide: REQUEST_WRAPPERS,
        useFactory: (old: OldDocument) => (sending$: Events) => old.firstStep(sending$),
        deps: [OldDocument],
        multi: true,
      },
      { provide: ON_START, useClass: DocumentReload, multi: true },
      [provideEnvironmentInitializer(() => inject(HistoryState))],
    ],
  };
}
