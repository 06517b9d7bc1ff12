import { ifAllowed } from '../platform/if-allowed';
import type { StoredSession } from '../record/stored-session';

/** Any message says that the record has changed. Tabs of earlier releases read these fields too. */
export interface TabMessage<Note = string> {
  /** Why the session with this `id` ends. */
  note?: Note;
  id?: string;
  /** In cookie mode, the session with its new token. */
  held?: StoredSession | null;
}

/** Listens to the other tabs, and returns a function that tells them. Without a channel, it is mute. */
export function joinTabs<Note>(
  storageKey: string,
  alive: AbortSignal,
  onMessage: (message: TabMessage<Note>) => void,
): (message: TabMessage<Note>) => void {
  const open = (): BroadcastChannel | undefined =>
    ifAllowed(() => new BroadcastChannel(`ngx-bearer:${storageKey}`));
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
