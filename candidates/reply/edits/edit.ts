import type { Rejection } from '../../../campaign/source.ts';

/** A change to some lines of a file, in whichever form it was written. */
export interface Change {
  /** What a reason calls it: "hunk `@@ -1 +1 @@`". */
  name: string;
  /** A `chunk` is a hunk of `*** Begin Patch`. A `replacement` gives the old text and the new, with no signs. */
  form: 'hunk' | 'chunk' | 'replacement';
  /** Each starts with a space, `+` or `-`. */
  lines: string[];
  /** Where it says that it starts, from 0. */
  oldIndex?: number;
  /** A line above it, or the name of its function, for when its lines fit in several places. */
  anchor?: string;
  /** Only a gap parts it from the change before. */
  followsGap?: boolean;
  place?: 'end of file' | 'everywhere';
  /** Why it cannot be applied as it was written. */
  fault?: Rejection;
}

/** A change, with what the text around it says of it. */
export interface Edit extends Change {
  path?: string;
  /** False for a path that was only mentioned further up. */
  isPathCertain: boolean;
  /** A file's header stands right above it, so its line numbers owe nothing to earlier hunks. */
  isFirstOfFile: boolean;
  /** Which commit of a series it belongs to. They apply in the order of these numbers. */
  commit: number;
  /** The line of prose before it. */
  introduction: string;
}

/** What was read at one place in a reply, and the index of the line after it. */
export interface Reading {
  changes: Change[];
  end: number;
}

export const isSigned = (line: string): boolean => line[0] === '+' || line[0] === '-';

const side = (lines: string[], without: string): string[] =>
  lines.filter((line) => line[0] !== without).map((line) => line.slice(1));

export const oldLines = ({ lines }: Change): string[] => side(lines, '+');
export const newLines = ({ lines }: Change): string[] => side(lines, '-');
