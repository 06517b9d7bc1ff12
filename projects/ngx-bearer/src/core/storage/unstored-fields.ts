import { inject } from '@angular/core';
import { SETTINGS } from '../config/settings';
import { adopt, isOvertaken } from '../record/adopt';
import type { Arrival } from '../record/arrival';
import { type StoredSession, isBare, sharedFields } from '../record/stored-session';
import type { TabMessage } from './tab-channel';

/** What is true of one set of tokens, and what is known of the user. Each moves between tabs whole. */
const OF_TOKENS = [
  'revision',
  'tokens',
  'receivedAt',
  'expiresAt',
  'final',
  'isOwnerInDoubt',
] as const;
const OF_USER = ['login', 'profile', 'rights', 'askedAt', 'isProfileOutdated'] as const;

/**
 * In cookie mode the store holds only that there is a sign-in. This layer keeps the rest of the
 * record in memory, and in step with the other tabs, so that it reads as one record.
 */
export class UnstoredFields {
  readonly #contract = inject(SETTINGS).contract;
  /** What other tabs have said, and this one has yet to take on. */
  #heard: TabMessage[] = [];

  hear(message: TabMessage): void {
    if (message.held) this.#heard.push(message);
  }

  /** The whole record, from the stored part and what this tab had, and the messages that went into it. */
  complete(
    stored: StoredSession,
    own: StoredSession | null,
  ): { whole: StoredSession; used: TabMessage[] } {
    const known = own?.id === stored.id ? own : stored;
    const used = this.#heard.filter(({ held }) => held?.id === stored.id);
    const whole = used.reduce((session, message) => this.#takeOn(session, message), known);
    const shared = sharedFields(stored);
    const isCurrent = JSON.stringify(shared) === JSON.stringify(sharedFields(whole));
    return { whole: isCurrent ? whole : { ...whole, ...shared }, used };
  }

  forget(used: TabMessage[] = []): void {
    // A login is told ahead of its write, so the newest may be about a sign-in that is yet to come.
    const newestId = this.#heard.at(-1)?.held?.id;
    this.#heard = this.#heard.filter((each) => !used.includes(each) && each.held?.id === newestId);
  }

  /** What the other tabs must hear of a change, if the store will not show it. */
  newsOf(
    storedId: string | undefined,
    before: StoredSession | null,
    after: StoredSession,
  ): TabMessage | undefined {
    const hasChanged = [...OF_TOKENS, ...OF_USER].some((name) => before?.[name] !== after[name]);
    const isNews = !isBare(after) && (hasChanged || after.id !== storedId);
    return isNews ? { held: after, replaces: before?.revision } : undefined;
  }

  #takeOn(own: StoredSession, { held, replaces }: TabMessage): StoredSession {
    if (!held || isBare(own)) return held ?? own;
    // A tab that has just opened knows only its own reply, and one of release 0.2 does not say.
    if (!replaces || replaces === held.id) return adopt(own, toArrival(held), this.#contract);
    const hasNewestTokens = held.revision !== replaces || held.revision === own.revision;
    const hasNewestUser = !isOvertaken(held.askedAt ?? 0, own, Date.now());
    const names = [...(hasNewestTokens ? OF_TOKENS : []), ...(hasNewestUser ? OF_USER : [])];
    return { ...own, ...Object.fromEntries(names.map((name) => [name, held[name]])) };
  }
}

function toArrival(held: StoredSession): Arrival {
  const { revision, tokens, receivedAt, expiresAt, login, profile, askedAt = 0 } = held;
  const expiresIn = expiresAt === null ? null : (expiresAt - receivedAt) / 1000;
  return {
    from: 'tab',
    id: revision,
    askedAt,
    receivedAt,
    tokens: { ...tokens, expiresIn },
    login,
    profile,
  };
}
