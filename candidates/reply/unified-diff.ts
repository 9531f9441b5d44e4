import { excerpt, Rejected } from './rejected.ts';

export interface Hunk {
  header: string;
  /** Where the header says that it starts, from 0. */
  oldIndex?: number;
  /** Each starts with a space, `+` or `-`. */
  lines: string[];
}

export interface FileDiff {
  /** Missing when hunks come with no file header. */
  path?: string;
  hunks: Hunk[];
}

const maxHunks = 1000;
const hunkStart = /^@@(\s|$)/;
const numbers = /^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/;

/** The diffs in a text, and the text around them. Unlike `git apply`, it bears with wrong counts, as models write. */
export function readDiffs(text: string): { diffs: FileDiff[]; rest: string } {
  const lines = text.replace(/\n$/, '').split('\n');
  const diffs: FileDiff[] = [];
  const rest: string[] = [];
  let hunkCount = 0;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (startsFile(lines, index)) {
      diffs.push({ path: pathOf(line, lines[++index]!), hunks: [] });
    } else if (
      line.startsWith('diff --git ') &&
      /^(old mode|similarity|new file|deleted file)/.test(lines[index + 1] ?? '')
    ) {
      throw new Rejected(
        'unpatchable',
        `${excerpt(line)} adds, removes, renames or re-modes a file. Only edits apply.`,
      );
    } else if (hunkStart.test(line)) {
      if (++hunkCount > maxHunks) throw new Rejected('unparsed', `The diff has more than ${maxHunks} hunks.`);
      const { hunk, length } = readHunk(lines, index);
      if (diffs.length === 0) diffs.push({ hunks: [] });
      diffs.at(-1)!.hunks.push(hunk);
      index += length;
    } else rest.push(line);
  }
  const empty = hunkCount > 0 && diffs.find(({ hunks }) => hunks.length === 0);
  if (empty) throw new Rejected('unparsed', `The diff is cut off: ${excerpt(empty.path!)} has no hunk.`);
  return { diffs: hunkCount > 0 ? diffs : [], rest: rest.join('\n') };
}

const startsFile = (lines: string[], index: number): boolean =>
  lines[index]!.startsWith('--- ') && lines[index + 1]?.startsWith('+++ ') === true;

/** `diff -u bbr.c mine.c` and `diff -u bbr.c.orig bbr.c` both name the file on one side only. */
function pathOf(...headers: string[]): string {
  const paths = headers.map((header) =>
    header
      .slice(4)
      .split('\t')[0]!
      .trim()
      .replace(/^"?([ab]\/)?|"$/g, ''),
  );
  return paths.find((path) => /(^|\/)(bbr|cubic)\.[ch]$/.test(path)) ?? paths[1]!;
}

function readHunk(all: string[], start: number): { hunk: Hunk; length: number } {
  const header = all[start]!;
  const [, oldStart, oldCount = '1', newCount = '1'] = numbers.exec(header) ?? [];
  let [oldLeft, newLeft] = oldStart ? [Number(oldCount), Number(newCount)] : [NaN, NaN];
  const lines: string[] = [];
  let index = start + 1;
  for (; index < all.length && /^([-+ \\]|$)/.test(all[index]!) && !startsFile(all, index); index++) {
    // Editors and chat windows strip the space from an empty line of context.
    const line = all[index] || ' ';
    // What follows a full hunk may be a mail's signature, or a list in the prose.
    if (oldLeft === 0 && newLeft === 0 && /^(-- ?)?$/.test(all[index]!)) break;
    if (line[0] === '\\') continue;
    if (line[0] !== '+') oldLeft--;
    if (line[0] !== '-') newLeft--;
    lines.push(line);
  }
  const isShort = index === all.length && (oldLeft > 0 || newLeft > 0);
  if (isShort && (oldLeft !== newLeft || oldLeft > 1)) {
    throw new Rejected('unparsed', `The diff is cut off inside the hunk ${excerpt(header)}.`);
  }
  // A last line that is missing must have been an empty one.
  if (isShort) lines.push(' ');
  else if (oldLeft !== 0) while (lines.at(-1) === ' ') lines.pop();
  const oldIndex = oldStart ? Number(oldStart) - (oldCount === '0' ? 0 : 1) : undefined;
  return { hunk: { header, oldIndex, lines }, length: index - start - 1 };
}
