import { excerpt, Rejected } from '../rejected.ts';
import { marginOf } from '../sections.ts';
import { unquoted } from './lines.ts';

const hunkStart = /^\*{15}(?: (.*))?$/;
const ranges = { old: /^\*{3} (\d+)(?:,(\d+))? \*{4}\s*$/, new: /^--- (\d+)(?:,(\d+))? ----\s*$/ };
const trimmableLines = 3;

/** One of a hunk's two listings. A side that would show only context is left empty by `diff`. */
interface Side {
  start: number;
  count: number;
  /** Each starts with a space, `!`, `-` or `+`, and one more space. */
  lines: string[];
  end: number;
}

/** The lines with each context diff, as `diff -c` prints it, rewritten as a unified one. */
export function withUnifiedDiffs(lines: string[]): string[] {
  const result: string[] = [];
  for (let index = 0; index < lines.length;) {
    const start = hunkStart.exec(unquoted(lines[index]!).trimEnd());
    if (!start || !ranges.old.test(unquoted(lines[index + 1] ?? ''))) {
      result.push(lines[index++]!);
      continue;
    }
    const margin = marginOf(lines[index]!);
    const prefix = margin.exec(lines[index]!)?.[0] ?? '';
    const lineAt = (at: number): string | undefined => lines[at]?.replace(margin, '');
    const [oldName = '', newName = ''] = [lineAt(index - 2), lineAt(index - 1)];
    if (oldName.startsWith('*** ') && newName.startsWith('--- ')) {
      result.splice(-2, 2, `${prefix}--- ${oldName.slice(4)}`, `${prefix}+++ ${newName.slice(4)}`);
    }
    const hunk = readHunk(index + 1, start[1] ?? '', lineAt);
    for (const line of hunk.lines) result.push(prefix + line);
    index = hunk.end;
    if (/^\*{4,15}(?: .*)?$/.test(lineAt(index) ?? '') && !ranges.old.test(lineAt(index + 1) ?? '')) {
      throw new Rejected('unparsed', 'The context diff has a row of stars with no hunk under it. Send it whole.');
    }
  }
  return result;
}

type LineAt = (index: number) => string | undefined;

function readHunk(first: number, anchor: string, lineAt: LineAt): { lines: string[]; end: number } {
  const old = readSide(first, 'old', lineAt);
  const fresh = old && readSide(old.end, 'new', lineAt);
  // Editors trim empty lines from the end of a text. The old side shows whether they were there.
  if (old?.lines.length && fresh?.lines.length) {
    while (fresh.lines.length < Math.min(fresh.count, fresh.end - old.end + trimmableLines)) fresh.lines.push('  ');
  }
  const lines = old && fresh && interleaved(old.lines, fresh.lines);
  const countWithout = (sign: string): number => lines!.filter((line) => line[0] !== sign).length;
  // A range of one number has one line, or none in a diff with no context.
  const agrees = ({ count }: Side, found: number): boolean => count === found || (count === 1 && found === 0);
  const isWhole =
    lines &&
    agrees(old, countWithout('+')) &&
    agrees(fresh, countWithout('-')) &&
    lines.some((line) => line[0] !== ' ') &&
    !/^[-+!] /.test(lineAt(fresh.end) ?? '');
  if (!isWhole) {
    const fix = 'Send it as `diff -c` printed it, or give a unified diff (`diff -u`).';
    const name = `hunk ${excerpt(lineAt(first)!)} of the context diff`;
    throw new Rejected('unparsed', `The ${name} does not have the lines that its ranges count. ${fix}`);
  }
  const header = `@@ -${old.start},${countWithout('+')} +${fresh.start},${countWithout('-')} @@ ${anchor}`;
  return { lines: [header.trimEnd(), ...lines], end: fresh.end };
}

function readSide(first: number, side: 'old' | 'new', lineAt: LineAt): Side | undefined {
  const [, from, to = from] = ranges[side].exec(lineAt(first) ?? '') ?? [];
  if (from === undefined) return undefined;
  const count = Number(to) - Number(from) + 1;
  const mark = side === 'old' ? /^(?:[-! ](?: |$)|$)/ : /^(?:[+! ](?: |$)|$)/;
  const lines: string[] = [];
  let end = first + 1;
  for (let line = lineAt(end); line !== undefined; line = lineAt(++end)) {
    if (line.startsWith('\\')) continue;
    if (lines.length >= count || !mark.test(line)) break;
    lines.push(line.padEnd(2));
  }
  // Empty lines after a side that was left out belong to the text around the diff.
  const isLeftOut = lines.every((line) => line.trim() === '');
  return { start: Number(from), count, lines: isLeftOut ? [] : lines, end };
}

/** Nothing if the two sides have different context, or if only one of them has a changed line. */
function interleaved(old: string[], fresh: string[]): string[] | undefined {
  const isChanged = (line: string): boolean => line[0] === '!';
  if (old.some(isChanged) !== fresh.some(isChanged)) return undefined;
  if (old.length === 0 || fresh.length === 0) return [...old, ...fresh].map((line) => line[0] + line.slice(2));
  const lines: string[] = [];
  for (let [left, right] = [0, 0]; left < old.length || right < fresh.length;) {
    const [before, after] = [old[left], fresh[right]];
    if (before && before[0] !== ' ') lines.push(`-${old[left++]!.slice(2)}`);
    else if (after && after[0] !== ' ') lines.push(`+${fresh[right++]!.slice(2)}`);
    else if (before?.trim() !== after?.trim()) return undefined;
    else {
      lines.push(old[left++]!.slice(1));
      right++;
    }
  }
  return lines;
}
