import { type Page, tryOrUndefined } from '../../core';

/** Not `scroll`, which the page itself can cause. */
const ACTIVITY = ['keydown', 'pointerdown', 'pointermove', 'wheel'];

/**
 * Listens in the page and in its frames of the same origin, such as a rich-text editor's. A frame's
 * events don't reach the page.
 */
export function listenForActivity(page: Page, onActivity: () => void): void {
  const options = { capture: true, passive: true };
  const ifAlive = (): void => {
    if (!page.alive.aborted) onActivity();
  };

  // A listener that is there already is not added again. A frame loses its own with its document.
  const listenInFrames = (): void => {
    if (page.alive.aborted) return;
    for (const frame of framesIn(page.document?.defaultView)) {
      page.zone.runOutsideAngular(() => {
        for (const type of ACTIVITY) frame.addEventListener(type, ifAlive, options);
        frame.addEventListener('blur', listenInFrames);
      });
    }
  };

  page.listen(ACTIVITY, onActivity);
  // The page loses the focus as the user enters a frame.
  page.listen(['blur'], listenInFrames);
  page.listen(['load'], listenInFrames, page.document);
  listenInFrames();
}

/** The frames at any depth that may be read. */
function framesIn(parent?: Window | null): Window[] {
  // A window does not list the frames in shadow roots, so the one that has the focus is looked up.
  let focused = parent?.document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  const frames = new Set([
    ...Array.from<Window>(parent ?? []),
    (focused as HTMLIFrameElement | null)?.contentWindow,
  ]);
  return [...frames].flatMap(
    (frame) => tryOrUndefined(() => frame?.document && [frame, ...framesIn(frame)]) ?? [],
  );
}
