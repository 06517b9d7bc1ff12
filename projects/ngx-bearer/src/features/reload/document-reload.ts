import { Location } from '@angular/common';
import {
  EnvironmentInjector,
  Injectable,
  inject,
  runInInjectionContext,
  untracked,
} from '@angular/core';
import { EventType, Router } from '@angular/router';
import { take } from 'rxjs';
import {
  CurrentUser,
  IN_PLACE,
  OpenPage,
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
import { OldDocument } from './old-document';
import { OneUser } from './one-user';
import { ReloadNote } from './reload-note';
import { ThisDocument } from './this-document';

const WHY = {
  logout: 'The user logged out.',
  ended: 'The session ended while a guarded page was open.',
  nextUser: 'Another user signed in.',
};

/** One reload, from top to bottom: see that it is due, close the document, wait, and load anew. */
@Injectable()
export class DocumentReload {
  readonly #timeoutMs = inject(SETTINGS).timeoutMs;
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
  /** The logouts and refreshes that are under way. */
  readonly #work = new Set<Promise<unknown>>();
  /** Where the router would have gone. The app's own navigation goes first. */
  #wantedUrl?: string;
  #exitUrl?: string;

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
    this.#state.work$.subscribe((work) => this.#noteWork(work));
    inject(CurrentUser).left$.subscribe(() => this.#reloadIfPageCloses());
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
    const exit = runInInjectionContext(this.#injector, () => inject(OpenPage)).exit();
    if (!exit) return;
    this.#exitUrl = `${exit.url}`;
    this.#reload(endReason === 'logout' ? WHY.logout : WHY.ended);
  }

  /** Also on a public page, and after the session has ended in another way. */
  #reloadIfLoggedOut(): void {
    const state = this.#view.now;
    if (this.#user.shown && state.phase === 'signed-out' && state.reason === 'logout')
      this.#reload(WHY.logout);
  }

  #reload(why: string): void {
    if (this.#old.isClosed) return;
    if (this.#note.isLooping) {
      if (ngDevMode)
        console.warn('ngx-bearer: the page is not reloaded again, since that may be a loop.');
      return;
    }
    this.#old.close();
    this.#document.hide();
    this.#holdRouter();
    void this.#loadAnew(why);
  }

  /** Notes where the app wants to go, and builds no page for it. */
  #holdRouter(): void {
    const router = this.#injector.get(Router);
    const note = (): void => {
      const { extractedUrl, extras } = untracked(router.currentNavigation) ?? {};
      if (extractedUrl && extras !== IN_PLACE) this.#wantedUrl = `${extractedUrl}`;
    };
    note();
    router.events.subscribe(({ type }) => {
      if (type !== EventType.NavigationStart) return;
      note();
      untracked(router.currentNavigation)?.abort();
    });
  }

  async #loadAnew(why: string): Promise<void> {
    // First the rest of this task, in which a logout says that it is under way.
    await this.#pause(0);
    await this.#timers.sleep(
      this.#timeoutMs,
      Promise.all([this.#whenWorkIsDone(), this.#record.storeRecovery]),
    );
    // The app's code after `await logout()` may navigate.
    await this.#pause(0);
    // The store has missed the change, and must not give the next document the last user.
    const lastSignInId = this.#user.shown?.signInId;
    if (this.#record.storeRecovery && lastSignInId) setMark(lastSignInId, 'ended');
    this.#note.leave(why, this.#state.now.endReason);

    // A reload would cancel that navigation. It may be a download, though, which leaves us here.
    if (this.#document.isBeingLeft) await this.#pause(this.#timeoutMs);
    const url = this.#wantedUrl ?? this.#exitUrl;
    if (url) this.#location.replaceState(url);
    this.#document.loadAnew();
  }

  #noteWork(work: Promise<unknown>): void {
    const forget = (): void => void this.#work.delete(work);
    this.#work.add(work);
    work.then(forget, forget);
  }

  async #whenWorkIsDone(): Promise<void> {
    while (this.#work.size) await Promise.allSettled(this.#work);
  }

  #pause(ms: number): Promise<void> {
    return new Promise((resolve) => this.#timers.after(ms, resolve));
  }
}
