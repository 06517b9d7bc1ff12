import { Location } from '@angular/common';
import { EnvironmentInjector, Injectable, inject, runInInjectionContext } from '@angular/core';
import { Router } from '@angular/router';
import { take } from 'rxjs';
import {
  CurrentUser,
  OpenPage,
  Page,
  SESSION_VIEW,
  SETTINGS,
  SessionState,
  SharedRecord,
  TRACE,
  Timers,
  demand,
  setMark,
  viewChanges,
} from '../../core';
import { HeldRouter } from './held-router';
import { HistoryState } from './history-state';
import { OldDocument } from './old-document';
import { OneUser } from './one-user';
import { ReloadNote } from './reload-note';
import { ThisDocument } from './this-document';
import { UnfinishedWork } from './unfinished-work';

/** A server that takes longer than this to answer is taken for gone. */
const REACH_MS = 3000;

const WHY = {
  logout: 'The user logged out.',
  ended: 'The session ended while a guarded page was open.',
  nextUser: 'Another user signed in.',
};

/** One reload, from top to bottom: see that it is due, close the document, wait, and load anew or stay. */
@Injectable()
export class DocumentReload {
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
  readonly #loginUrl = inject(SETTINGS).loginUrl;
  readonly #injector = inject(EnvironmentInjector);
  readonly #timers = inject(Timers);
  readonly #record = inject(SharedRecord);
  readonly #state = inject(SessionState);
  readonly #view = inject(SESSION_VIEW);
  readonly #location = inject(Location);
  readonly #document = inject(ThisDocument);
  readonly #old = inject(OldDocument);
  readonly #note = inject(ReloadNote);
  readonly #user = inject(OneUser);
  readonly #page = inject(Page);
  readonly #work = inject(UnfinishedWork);
  /** Where the open page's guard sends the user who has left. */
  #exitUrl?: string;
  /** The document has outlived its user, and is now loaded anew only for the next. */
  #hasStayed = false;

  constructor() {
    const { endsWithPage } = inject(SETTINGS);
    if (ngDevMode) {
      demand(
        !endsWithPage,
        "with storage: 'memory' and no cookie, withReloadOnUserChange() would sign the next user out. Use onUserLeft() in its place.",
      );
    }
    if (endsWithPage) return;
    this.#user.nextUser$.subscribe(() => this.#reload(WHY.nextUser));
    // After that state is set, since the lock tells the app at once.
    this.#user.keptBack$.subscribe(() => Promise.resolve().then(() => this.#view.giveUp?.()));
    const history = inject(HistoryState);
    this.#location.onUrlChange(() => this.#view.now.phase === 'signed-in' && history.tag());
    inject(CurrentUser).left$.subscribe(() => {
      history.noteUserLeft();
      this.#hasStayed = false;
      this.#reloadIfPageCloses();
    });
    viewChanges().subscribe(() => this.#reloadIfLoggedOut());

    const trace = inject(TRACE, { optional: true });
    const why = this.#note.last?.why;
    if (why)
      this.#state.changes$.pipe(take(1)).subscribe(() => trace?.('The page was reloaded', why));
  }

  #reloadIfPageCloses(): void {
    const { phase, endReason } = this.#view.now;
    if (phase !== 'signed-out' || !endReason || this.#old.isClosed) return;
    // Got late, since the router's own dependencies may inject `AuthService`.
    this.#exitUrl = runInInjectionContext(this.#injector, () => inject(OpenPage))
      .exit()
      ?.url.toString();
    if (this.#exitUrl) this.#reload(endReason === 'logout' ? WHY.logout : WHY.ended);
  }

  /** Also on a public page, and after the session has ended in another way. */
  #reloadIfLoggedOut(): void {
    const state = this.#view.now;
    if (this.#user.shown && state.phase === 'signed-out' && state.reason === 'logout')
      this.#reload(WHY.logout);
  }

  #reload(why: string): void {
    if (this.#old.isClosed) return;
    this.#hasStayed ||= this.#page.isOffline;
    if (this.#hasStayed && why !== WHY.nextUser) {
      this.#exitUrl = undefined;
      return;
    }
    if (this.#note.isLooping) {
      if (ngDevMode)
        console.warn('ngx-bearer: the page is not reloaded again, since that may be a loop.');
      return;
    }
    this.#old.close();
    void this.#loadAnew(why);
  }

  async #loadAnew(why: string): Promise<void> {
    this.#document.hide();
    const router = new HeldRouter(this.#injector.get(Router));
    const work = this.#work.whenDone();
    const canComeBack = why === WHY.nextUser || (await this.#isServerThere());
    // A sign-in that has failed needs this document, to show its error or its next step.
    const isWanted = canComeBack && !(await work).hasSignInFailed;
    if (!isWanted && !this.#user.hasKeptBack) return this.#stay(router);
    await work;
    if (this.#page.isOffline) return this.#waitForNetwork(router);

    // The store has missed the change, and must not give the next document the last user.
    const lastSignInId = this.#user.shown?.signInId;
    if (this.#record.storeRecovery && lastSignInId) setMark(lastSignInId, 'ended');
    this.#note.leave(why, this.#state.now.endReason, router.wanted?.isLastUsers);
    // A reload would cancel that navigation. It may be a download, though, which leaves us here.
    if (this.#document.isBeingLeft) await this.#pause(this.#timeoutMs);
    const { url = this.#exitUrl, state } = router.wanted ?? {};
    if (url) this.#location.replaceState(url, '', state);
    this.#document.loadAnew();
  }

  #isServerThere(): Promise<boolean> {
    return this.#timers.within(REACH_MS, this.#document.isServed()).catch(() => false);
  }

  /** The page closes as it does without the reload. */
  #stay(router: HeldRouter): void {
    this.#hasStayed = true;
    this.#old.reopen();
    this.#show(router);
  }

  /** The next user is there, and a reload would show the browser's error page. So this shows a guest's. */
  #waitForNetwork(router: HeldRouter): void {
    if (!this.#user.hasKeptBack) return this.#stay(router);
    this.#exitUrl ??= this.#loginUrl;
    this.#show(router);
    this.#page.listen(['online'], () => void this.#loadAnew(WHY.nextUser));
  }

  #show(router: HeldRouter): void {
    this.#document.show();
    this.#page.zone.run(() => router.release(this.#exitUrl));
    this.#exitUrl = undefined;
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => this.#timers.after(ms, resolve));
  }
}
