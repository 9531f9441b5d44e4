import { type Source, targets } from '../../campaign/source.ts';
import { addedLines } from '../patch/added-lines.ts';
import { parts } from '../patch/diff.ts';

/** A source beside the stock that it is a patch to. */
export interface Change {
  stock: Source;
  source: Source;
  /** Whether the patch wrote this line of a file, such as `bbr.c`. */
  isAdded(file: string, line: number): boolean;
}

export function changeOf(stock: Source, source: Source): Change {
  const added = new Map<string, Set<number>>(
    parts.map((part) => [targets[source.target][part], addedLines(stock[part], source[part])]),
  );
  return { stock, source, isAdded: (file, line) => added.get(file)?.has(line) ?? false };
}
