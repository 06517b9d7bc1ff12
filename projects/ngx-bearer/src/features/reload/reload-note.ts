import { Injectable, inject } from '@angular/core';
import { Page, SETTINGS, type SignOutReason, tryOrUndefined } from '../../core';
import { ThisDocument } from './this-document';

const MAX_IN_A_ROW = 3;
const IN_A_ROW_MS = 10_000;

/** What a document tells the one that replaces it. */
interface Note {
  at: number;
  inARow: number;
  why?: string;
  reason?: SignOutReason;
  /** The user who left had asked for the page that is now loaded. */
  isLastUsersPage?: boolean;
}

/** Carries the cause over a reload, and counts reloads so that a loop ends. */
@Injectable()
export class ReloadNote {
  readonly #key = `ngx-bearer:${inject(SETTINGS).storageKey}:reload`;
  readonly #document = inject(ThisDocument);
  #isDenied = false;

  /** What the last document left. A later reload by the user finds only the count. */
  readonly last = inject(Page).document ? this.#take() : undefined;

  get isLooping(): boolean {
    return this.#isDenied
      ? this.#document.isReloadWithin(IN_A_ROW_MS)
      : this.#inARow() >= MAX_IN_A_ROW;
  }

  leave(why: string, reason?: SignOutReason, isLastUsersPage?: boolean): void {
    this.#write({ at: Date.now(), inARow: this.#inARow() + 1, why, reason, isLastUsersPage });
  }

  #inARow(): number {
    const { at = 0, inARow = 0 } = this.last ?? {};
    return Math.abs(Date.now() - at) < IN_A_ROW_MS ? inARow : 0;
  }

  #take(): Note | undefined {
    const text = tryOrUndefined(() => this.#document.storage.getItem(this.#key));
    this.#isDenied = text === undefined;
    const note: Note | undefined = tryOrUndefined(() => JSON.parse(text ?? '')) ?? undefined;
    if (note) this.#write({ at: note.at, inARow: note.inARow });
    return note;
  }

  #write(note: Note): void {
    tryOrUndefined(() => this.#document.storage.setItem(this.#key, JSON.stringify(note)));
  }
}
