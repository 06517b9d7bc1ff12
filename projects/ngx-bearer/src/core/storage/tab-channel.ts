import { tryOrUndefined } from '../contract/try-or-undefined';
import type { SignOutReason, StoredSession } from '../record/stored-session';

/** Any message says that the record has changed. Tabs of earlier releases read these fields too. */
export interface TabMessage {
  /** Why the session with this `id` ends. */
  note?: SignOutReason;
  id?: string;
  /** The whole session, after a change that the store does not show. */
  held?: StoredSession | null;
  /** The revision that it had before that change. */
  replaces?: string;
}

/** Listens to the other tabs, and returns a function that tells them. Without a channel, it is mute. */
export function joinTabs(
  storageKey: string,
  alive: AbortSignal,
  onMessage: (message: TabMessage) => void,
): (message: TabMessage) => void {
  const open = (): BroadcastChannel | undefined =>
    tryOrUndefined(() => new BroadcastChannel(`ngx-bearer:${storageKey}`));
  const channel = open();
  if (channel) channel.onmessage = ({ data }) => onMessage(data ?? {});
  alive.addEventListener('abort', () => channel?.close());

  return (message) => {
    // A destroyed app has closed its channel, but may still save a late reply or a logout.
    const sender = alive.aborted ? open() : channel;
    sender?.postMessage(message);
    if (alive.aborted) sender?.close();
  };
}
