import { diffArrays } from 'diff';
import { excerpt } from '../rejected.ts';
import type { Change, Reading } from './edit.ts';
import { gap, splitAtGaps } from './gaps.ts';
import { isEllipsis, type IsInSource, marks } from './lines.ts';

const divider = /^\s*={3,9}\s*$/;
const closer = /^\s*(?:>{3,9}|\+{3,9}) ?(?:REPLACE|UPDATED)\b/i;
const option = /^\s*:(start_line|end_line|replace_all):\s*(\d*)/;

/** A shortest diff costs the square of its length. */
const maxEditLines = 400;

/** A replacement as the block that `readReplacement` reads. */
export function replacementBlock(old: string, fresh: string, everywhere: boolean): string {
  const options = everywhere ? [':replace_all:', '-------'] : [];
  return ['<<<<<<< SEARCH', ...options, old, '=======', fresh, '>>>>>>> REPLACE'].join('\n');
}

/** Reads the SEARCH/REPLACE block at `start`, with the markers of aider, Cline or Roo Code. */
export function readReplacement(
  start: number,
  lineAt: (index: number) => string | undefined,
  isInSource: IsInSource,
): Reading {
  const sides: string[][] = [[]];
  const options = new Map<string, string>();
  let index = start + 1;
  for (let found; (found = option.exec(lineAt(index) ?? '')); index++) options.set(found[1]!, found[2]!);
  if (/^\s*-{3,9}\s*$/.test(lineAt(index) ?? '')) index++;
  let line = lineAt(index);
  for (; line !== undefined && !closer.test(line) && !marks.search.test(line.trim()); line = lineAt(++index)) {
    if (divider.test(line)) sides.push([]);
    else if (!marks.fence.test(line.trim())) sides.at(-1)!.push(line);
  }
  const [old = [], fresh = []] = sides;
  const name = `SEARCH block with ${excerpt([...old, ...fresh].find((each) => /\w/.test(each)) ?? '')}`;
  const change: Change = { name, form: 'replacement', lines: [] };
  const isClosed = closer.test(line ?? '');
  const end = isClosed ? index + 1 : index;
  if (!isClosed || sides.length !== 2) {
    const reason = isClosed
      ? `The ${name} needs one \`=======\` line, and has ${sides.length - 1}.`
      : `The ${name} has no \`>>>>>>> REPLACE\` line to end it.`;
    return { changes: [{ ...change, fault: { status: 'unparsed', reason } }], end };
  }
  const startLine = options.get('start_line');
  const isAppended = old.every((each) => each.trim() === '');
  const lines = signedLines(isAppended ? [] : old, fresh, isInSource);
  const place = isAppended ? 'end of file' : options.has('replace_all') ? 'everywhere' : undefined;
  const oldIndex = startLine && !isAppended ? Number(startLine) - 1 : undefined;
  return { changes: splitAtGaps({ ...change, lines, oldIndex, place }), end };
}

/** Dots that stand on both sides are a gap. */
function signedLines(old: string[], fresh: string[], isInSource: IsInSource): string[] {
  const runs = diffArrays(old, fresh, { maxEditLength: maxEditLines }) ?? [
    { value: old, removed: true, added: false },
    { value: fresh, removed: false, added: true },
  ];
  const kept = (line: string): string => (isEllipsis(line) && !isInSource(line) ? gap : ' ');
  return runs.flatMap(({ value, added, removed }) =>
    value.map((line) => (added ? '+' : removed ? '-' : kept(line)) + line),
  );
}
