const { port1, port2 } = new MessageChannel();
const waiting: (() => void)[] = [];
port1.onmessage = () => waiting.shift()!();

/** Lets every promise that can settle do so. No time passes. */
export function settle() {
  return new Promise<void>((resolve) => {
    waiting.push(resolve);
    port2.postMessage(null);
  });
}

/** Shared by all clocks: an earlier spec's app may clear its timer at a real animation frame. */
let lastId = 1e9;

/** Timers that fire one at a time, and a wall clock that can be set apart from them. */
export class FakeClock {
  private readonly real = { setTimeout, clearTimeout, now: Date.now };
  private readonly timers = new Map<number, { at: number; task: () => void }>();
  private elapsed = 0;
  private offset = Date.UTC(2030, 0, 1);

  constructor() {
    Date.now = () => this.offset + this.elapsed;
    Object.assign(window, {
      setTimeout: (task, ms = 0) => {
        // As in a browser, a delay that overflows fires at once.
        const delay = ms > 0 && ms < 2 ** 31 ? Math.ceil(ms) : 0;
        this.timers.set(++lastId, { at: this.elapsed + delay, task });
        return lastId;
      },
      clearTimeout: (id) => this.timers.delete(id) || this.real.clearTimeout.call(window, id),
    });
  }

  get pending() {
    return this.timers.size;
  }

  async advance(ms: number) {
    const end = this.elapsed + ms;
    for (let fired = 0; fired < 20_000; fired++) {
      await settle();
      const [next] = [...this.timers].sort((a, b) => a[1].at - b[1].at);
      if (!next || next[1].at > end) {
        this.elapsed = end;
        return;
      }
      this.timers.delete(next[0]);
      this.elapsed = Math.max(this.elapsed, next[1].at);
      next[1].task();
    }
    throw new Error('Timers are firing in a loop.');
  }

  /** Lets time pass with nothing running, then fires all overdue timers at once. */
  freeze(ms: number) {
    this.elapsed += ms;
    return this.advance(0);
  }

  /** Moves the wall clock and fires no timer, as sleep or a change of the date does. */
  jump(ms: number) {
    this.offset += ms;
  }

  uninstall() {
    Date.now = this.real.now;
    Object.assign(window, {
      setTimeout: this.real.setTimeout,
      clearTimeout: this.real.clearTimeout,
    });
  }
}
