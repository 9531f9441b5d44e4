import type { Rejection } from '../../../campaign/source.ts';
import { excerpt } from '../rejected.ts';
import { type Change, isSigned, type Reading } from './edit.ts';
import { gap, splitAtGaps } from './gaps.ts';
import {
  endsHunk,
  isBullet,
  isComment,
  isEllipsis,
  type IsInSource,
  isStatement,
  isWords,
  isWordyBullet,
  marks,
} from './lines.ts';
import { pathIn } from './paths.ts';

/** Where a hunk stands in a reply. */
export interface Setting {
  /** A line without the margin that the whole diff has, or nothing past the reply's end. */
  lineAt: (index: number) => string | undefined;
  isFenced: boolean;
  form: 'hunk' | 'chunk';
  isInSource: IsInSource;
  /** An earlier hunk had other lines than its header counted. */
  countsAreLoose: boolean;
  /** The reply has no line break at its end. */
  endsMidLine: boolean;
}

interface Counts {
  old: number;
  new: number;
}

const numbers = /^@@ ?-(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? ?@@/;
const usualContextLines = 3;

/** Reads the hunk at `start`, with a header or without. Unlike `git apply`, it bears with the slips that models make. */
export function readHunk(start: number, setting: Setting): Reading & { isMiscounted: boolean } {
  const header = marks.hunk.test(setting.lineAt(start)!) ? setting.lineAt(start)! : undefined;
  const [, oldStart, oldCount = '1', newCount = '1'] = numbers.exec(header ?? '') ?? [];
  const counts = oldStart ? { old: Number(oldCount), new: Number(newCount) } : undefined;
  const first = header ? start + 1 : start;
  const end = (counts && countedEnd(first, counts, setting)) ?? looseEnd(first, setting);
  const written = Array.from({ length: end - first }, (_, index) => setting.lineAt(first + index)!);
  const lines = written.filter((line) => line[0] !== '\\').map((line) => signed(line, setting.isInSource));
  if (counts && missingFrom(lines, counts).old < 0) while (lines.at(-1) === ' ') lines.pop();
  const missing = counts && missingFrom(lines, counts);

  const name = counts ? `hunk ${excerpt(header!)}` : nameByChange(lines, header);
  const hasOldLines = lines.some((line) => line[0] !== '+');
  const change: Change = {
    name,
    form: setting.form,
    lines,
    // With no context, only a count of 0 shows that the number was worked out and not guessed.
    oldIndex: counts && (hasOldLines || counts.old === 0) ? Number(oldStart) - Math.sign(counts.old) : undefined,
    anchor: header?.replace(/^@@(?:.*?@@|\s*-\d.*)?/, '').trim() || undefined,
    place: /^\*{3} End of File/i.test(setting.lineAt(end) ?? '') ? 'end of file' : undefined,
  };
  let next = end;
  while (setting.lineAt(next)?.trim() === '') next++;
  const endsReply = setting.lineAt(next) === undefined;
  const fault = wordDiffFault(change) ?? (endsReply ? cutFault(change, missing, setting) : undefined);
  const isMiscounted = missing !== undefined && (missing.old !== 0 || missing.new !== 0);
  return { changes: fault ? [{ ...change, fault }] : splitAtGaps(change), end, isMiscounted };
}

function nameByChange(lines: string[], header = ''): string {
  const shown = lines.find((line) => isSigned(line) && /\w/.test(line)) ?? lines.find((line) => /\w/.test(line));
  return shown ? `hunk with ${excerpt(shown)}` : `hunk ${excerpt(header || (lines[0] ?? ''))}`;
}

/** Where the counts end a hunk, if they are right. It may then hold anything, such as the fences of a document. */
function countedEnd(first: number, counts: Counts, { lineAt }: Setting): number | undefined {
  let [index, oldLeft, newLeft] = [first, counts.old, counts.new];
  for (; oldLeft > 0 || newLeft > 0 || lineAt(index)?.[0] === '\\'; index++) {
    const line = lineAt(index);
    if (line === undefined || !/^([-+ \\]|$)/.test(line)) return undefined;
    if (line.startsWith('--- ') && marks.hunk.test(lineAt(index + 2) ?? '')) return undefined;
    if (!/^[+\\]/.test(line)) oldLeft--;
    if (!/^[-\\]/.test(line)) newLeft--;
  }
  if (oldLeft !== 0 || newLeft !== 0 || /^-- ?$/.test(lineAt(index - 1)!)) return undefined;
  let after = index;
  while (lineAt(after) === '') after++;
  const next = lineAt(after);
  return next === undefined || endsHunk(next, lineAt(after + 1)) ? index : undefined;
}

/** Where a hunk ends by its looks: at the next edit, at its fence or, with no fence, at the prose after it. */
function looseEnd(first: number, { lineAt, isFenced, form, isInSource }: Setting): number {
  const isBare = (line: string): boolean => !/^([-+ \\]|$)/.test(line) && !isInSource(line);
  const isEnclosed = isFenced || form === 'chunk';
  let end = first;
  for (let line = lineAt(end); line !== undefined; line = lineAt(++end)) {
    if (endsHunk(line, lineAt(end + 1)) || (end > first && isBare(line) && pathIn(line)?.isLabel)) break;
    if (!isEnclosed && isBare(line) && isWords(line) && !isEllipsis(line)) break;
  }
  const lines = Array.from({ length: end - first }, (_, index) => lineAt(first + index)!);
  const isOwn = (line: string): boolean =>
    isSigned(line) && (isEnclosed || !isBullet(line) || isInSource(line.slice(1)));
  const lastChange = lines.findLastIndex(isOwn);
  const after = lines.findIndex((line, index) => {
    if (index <= lastChange) return false;
    const startsParagraph = lines[index - 1]?.trim() === '';
    if (isSigned(line)) return startsParagraph || isWordyBullet(line) || isWords(line.slice(1));
    if (line[0] === ' ' && line.trim() !== '')
      return startsParagraph && !isEnclosed && isWords(line) && !isInSource(line);
    // Code that touches the hunk may have lost its sign, so it stays, and then fails to match.
    const isCode =
      isStatement(line) || (/[;=(){}]|->/.test(line) && !/^</.test(line) && !isWords(line) && !isComment(line));
    return isBare(line) && !isEllipsis(line) && ((startsParagraph && !isEnclosed) || !isCode);
  });
  let last = after < 0 ? end : first + after;
  while (last > first && lineAt(last - 1) === '') last--;
  return last;
}

/** The line with the sign that it was meant to have. */
function signed(line: string, isInSource: IsInSource): string {
  if (line.trim() === '') return ' ';
  // The comment at the top of MsQuic's files ends in `--*/`.
  if (line[0] === '-' && isInSource(line) && !isInSource(line.slice(1))) return ` ${line}`;
  if (isSigned(line)) return line;
  const isRemark = isEllipsis(line) || (line[0] !== ' ' && (isComment(line) || isWords(line)));
  if (isRemark && !isInSource(line)) return gap + line;
  return line[0] === ' ' ? line : ` ${line}`;
}

function missingFrom(lines: string[], counts: Counts): Counts {
  const without = (sign: string): number => lines.filter((line) => line[0] !== sign).length;
  return { old: counts.old - without('+'), new: counts.new - without('-') };
}

function wordDiffFault({ name, lines }: Change): Rejection | undefined {
  if (lines.some(isSigned) || !lines.some((line) => /\[-.*-\]|\{\+.*\+\}/.test(line.slice(0, 400)))) return undefined;
  return { status: 'unparsed', reason: `The ${name} marks words, not lines. Make the diff without --word-diff.` };
}

/** For the hunk that ends a reply: whether more was to come. */
function cutFault(change: Change, missing: Counts | undefined, setting: Setting): Rejection | undefined {
  const { name, lines } = change;
  const stopsInside = (sign: string): Rejection => ({
    status: 'unparsed',
    reason: `The reply ends inside the ${name}, ${sign}`,
  });
  if (!lines.some(isSigned)) {
    if (missing?.old === 0 && missing.new === 0) return undefined;
    const fix = 'If the reply is cut off there, send the rest; otherwise remove the hunk.';
    return { status: 'unparsed', reason: `The reply ends with the ${name}, which has no \`+\` or \`-\` line. ${fix}` };
  }
  const isLastLineWhole = !/^\+/.test(lines.at(-1)!) || /[;{}]\s*$|\/[/*]|^\+#/.test(lines.at(-1)!);
  if (setting.endsMidLine && !isLastLineWhole) return stopsInside('in the middle of a line: it is cut off.');
  const isCounted = missing !== undefined && missing.old >= 0 && missing.new >= 0;
  if (!isCounted && setting.isFenced)
    return stopsInside('and its fence never closes. Send it whole, and close the fence.');
  if (!missing || (missing.old <= 0 && missing.new <= 0)) return undefined;

  const before = lines.findIndex(isSigned);
  const after = lines.length - 1 - lines.findLastIndex(isSigned);
  const isEven = missing.old === missing.new;
  // Editors trim empty lines from the end of a file. Any other line of context that is missing shows a cut.
  const lastLines = lines.filter((line) => line[0] !== '+').map((line) => line.slice(1));
  const trimmed = Array<string>(isEven && missing.old <= usualContextLines ? missing.old : 0).fill('');
  if (trimmed.length > 0 && setting.isInSource([...lastLines.slice(-usualContextLines), ...trimmed].join('\n')))
    return undefined;
  const context = Math.max(usualContextLines, before);
  const hasRoomForChange = Math.min(missing.old, missing.new) >= context + Number(isEven);
  if (!setting.isFenced && (setting.countsAreLoose ? after > 0 : after >= context && !hasRoomForChange))
    return undefined;
  return stopsInside('whose header counts more lines. Send the rest if it was cut off, or else correct the counts.');
}
