import { excerpt } from '../rejected.ts';
import { type Change, isSigned } from './edit.ts';
import { isEllipsis } from './lines.ts';

/** While a hunk is being read, the sign of a line that stands for lines which are not shown. */
export const gap = '~';

/** The parts between a change's gaps. Each has to find its own place. */
export function splitAtGaps(change: Change): Change[] {
  const lines = change.lines;
  const parts: string[][] = [[]];
  for (const [index, line] of lines.entries()) {
    if (line[0] !== gap) {
      parts.at(-1)!.push(line);
      continue;
    }
    const [before, after] = [lines[index - 1]?.[0], lines[index + 1]?.[0]];
    const isAmidChange = before === '-' ? after === '-' || after === '+' : before === '+' && after === '+';
    if (isAmidChange && (before === '+' || isEllipsis(line.slice(1)))) {
      const reason =
        `The ${change.name} has ${excerpt(line.slice(1))} amid the lines that it ${before === '+' ? 'adds' : 'removes'}. ` +
        'Write each of them out with its sign, or start a new hunk there.';
      return [{ ...change, lines: lines.filter(isSigned), fault: { status: 'unpatchable', reason } }];
    }
    parts.push([]);
  }
  if (parts.length === 1) return [change];
  return partsOf(change, parts);
}

/**
 * A hunk with no numbers may list changes that lie apart, with nothing or an empty line between them. It is split
 * only where each part says which lines it replaces.
 */
export function splitAtSeams(change: Change): Change[] {
  if (change.form === 'replacement' || change.oldIndex !== undefined) return [change];
  const parts: string[][] = [[]];
  for (const line of change.lines) {
    const part = parts.at(-1)!;
    const endsChange =
      line === ' ' ? part.some((each) => each[0] === '+') : line[0] === '-' && part.at(-1)?.[0] === '+';
    if (endsChange) parts.push([line]);
    else part.push(line);
  }
  const replaces = (part: string[]): boolean =>
    ['-', '+'].every((sign) => part.some((line) => line[0] === sign && /\w/.test(line)));
  return parts.every((part) => replaces(part) || !part.some(isSigned)) ? partsOf(change, parts) : [change];
}

function partsOf(change: Change, parts: string[][]): Change[] {
  const trimmed = (part: string[]): string[] =>
    part.slice(
      part.findIndex((line) => line !== ' '),
      part.findLastIndex((line) => line !== ' ') + 1,
    );
  return parts
    .map(trimmed)
    .filter((lines) => lines.length > 0)
    .map((lines, index, all) => ({
      ...change,
      lines,
      oldIndex: lines[0] === change.lines[0] && index === 0 ? change.oldIndex : undefined,
      followsGap: index > 0,
      place: index === all.length - 1 ? change.place : undefined,
    }));
}
