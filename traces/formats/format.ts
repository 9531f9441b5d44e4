import type { Capacity } from '../capacity.ts';
import type { ReadingOptions, TraceFile } from '../trace-file.ts';

export interface TraceFormat {
  name: string;
  /** The options that `read` heeds. */
  options: (keyof ReadingOptions)[];
  /** Judges by content alone, and is asked only when the formats before it in the list have declined. */
  recognises(file: TraceFile): boolean;
  read(file: TraceFile): Capacity;
}
