import type { TraceEntry } from 'ngx-bearer';

/** An entry, with the tab that it comes from and the time when it began. */
export interface Row extends TraceEntry {
  readonly tab: string;
  readonly at: number;
}

/** Of two rows with one id, the one to keep. It keeps the time of the first. */
export function merged(known: Row | undefined, row: Row): Row {
  if (known?.id !== row.id) return row;
  return row.isSecondHand ? known : { ...row, at: known.at };
}
