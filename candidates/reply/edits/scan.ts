import type { Rejection } from '../../../campaign/source.ts';
import { readHeading } from '../heading.ts';
import { excerpt, Rejected } from '../rejected.ts';
import { editMark, marginOf } from '../sections.ts';
import { looseMargin, startsBareHunk } from './bare-hunk.ts';
import { readCommitHead, startsSignature } from './commits.ts';
import { withUnifiedDiffs } from './context-diff.ts';
import type { Change, Edit, Reading } from './edit.ts';
import { readFileHeader } from './file-header.ts';
import { readHunk } from './hunk.ts';
import { endsHunk, isComment, isEllipsis, type IsInSource, isWords, marks, unquoted } from './lines.ts';
import { pathIn } from './paths.ts';
import { readReplacement } from './search-replace.ts';

const maxHunks = 1000;
const gluedFence = /^([-+ ].{0,400}[;{}])(`{3,}) *$/gm;
const proseFence = /^(?:markdown|md)$/;

/** The edits to lines that a text holds, in any form, and the text around them with an `editMark` in place of each. */
export function readEdits(text: string, isInSource: IsInSource): { edits: Edit[]; rest: string } {
  const scanner = new Scanner(
    withUnifiedDiffs(text.replace(gluedFence, '$1\n$2').replace(/\n$/, '').split('\n')),
    isInSource,
    !text.endsWith('\n'),
  );
  scanner.scan();
  return { edits: scanner.edits, rest: scanner.rest.join('\n') };
}

/** Goes through a reply once, and keeps track of the fence, the file and the commit that it is in. */
class Scanner {
  readonly edits: Edit[] = [];
  readonly rest: string[] = [];
  private index = 0;
  private fence?: { language: string; margin: RegExp; editsBefore: number };
  private file: Pick<Edit, 'path' | 'isPathCertain'> = { isPathCertain: false };
  /** The header of a file, until a hunk follows it. */
  private header?: { line: string; margin: RegExp };
  private inPatch = false;
  private commit = 0;
  private introduction = '';
  private countsAreLoose = false;
  /** The first line that could be context for a hunk with no header. */
  private contextStart = 0;

  constructor(
    private readonly lines: string[],
    private readonly isInSource: IsInSource,
    private readonly endsMidLine: boolean,
  ) {}

  scan(): void {
    while (this.index < this.lines.length) {
      const isClaimed = this.readCommit() || this.readFile() || this.readPatchMark() || this.readChange();
      if (isClaimed) this.contextStart = this.index;
      else this.passLine();
      if (this.edits.length > maxHunks) throw new Rejected('unparsed', `The reply has more than ${maxHunks} hunks.`);
    }
    this.closeFile();
    if (this.fence?.editsBefore === this.edits.length && /^(?:diff|patch|json)$/.test(this.fence.language)) {
      this.addFault('fence', 'unparsed', `The reply is cut off inside its last \`${this.fence.language}\` fence.`);
    }
    if (this.inPatch) this.addFault('patch', 'unparsed', 'The reply ends before its `*** End Patch` line.');
  }

  private text(offset = 0): string {
    return unquoted(this.lines[this.index + offset] ?? '');
  }

  private readCommit(): boolean {
    if (startsSignature(this.text(), this.text(1))) {
      this.index += 2;
      return true;
    }
    const head = readCommitHead(this.lines, this.index);
    if (!head) return false;
    this.closeFile();
    this.commit += head.step;
    for (const line of head.prose) this.rest.push(line);
    this.index += head.lineCount;
    this.introduction = '';
    return true;
  }

  private readFile(): boolean {
    const line = this.text();
    const header = readFileHeader((offset) => this.text(offset));
    if (!header) return false;
    this.openFile(header.path, line, marginOf(this.lines[this.index]!));
    this.index += header.lineCount;
    if (!header.isEdit) this.addFileFault(line);
    return true;
  }

  private readPatchMark(): boolean {
    const line = this.text();
    const [, verb, path] = marks.patchFile.exec(line) ?? [];
    if (verb) {
      this.openFile(path!.trim(), line, marginOf(this.lines[this.index]!));
      if (!/update/i.test(verb)) this.addFileFault(line);
    } else if (/^\*{3} Move to:/i.test(line)) this.addFileFault(line);
    else if (/^(?:[^`]*["'(])?\*{3} Begin Patch[ *]*$/i.test(line)) this.inPatch = true;
    else if (marks.patchEnd.test(line)) {
      this.closeFile();
      this.inPatch = false;
    } else if (!/^\*{3} End of File/i.test(line)) return false;
    this.index++;
    return true;
  }

  private readChange(): boolean {
    const line = this.text();
    const isMarked = marks.search.test(line) || marks.hunk.test(line);
    const { isInSource, countsAreLoose, endsMidLine } = this;
    const whole = this.lines[this.index]!;
    const margin = isMarked
      ? marginOf(whole)
      : (this.header?.margin ?? this.fence?.margin ?? looseMargin(whole, this.text(1), isInSource));
    const lineAt = (index: number): string | undefined => this.lines[index]?.replace(margin, '');
    if (marks.search.test(line)) return this.take(readReplacement(this.index, lineAt, isInSource));
    const surroundings = {
      lineAt,
      isInSource,
      isAnnounced: this.header !== undefined || this.inPatch,
      fenceLanguage: this.fence?.language,
      followsCode: this.contextStart < this.index,
    };
    if (!isMarked && !startsBareHunk(this.index, surroundings)) return false;

    const start = isMarked ? this.index : this.contextStart;
    this.rest.length -= this.index - start;
    const isChunk = this.inPatch || marks.patchFile.test(this.header?.line ?? '');
    const form = isChunk ? 'chunk' : 'hunk';
    const hunk = readHunk(start, {
      lineAt,
      isFenced: this.fence !== undefined,
      form,
      isInSource,
      countsAreLoose,
      endsMidLine,
    });
    this.countsAreLoose ||= hunk.isMiscounted;
    const [only, ...others] = hunk.changes;
    const isAllNew =
      !isMarked && others.length === 0 && !only?.fault && only?.lines.every((each) => /^(?:\+| $)/.test(each));
    if (isAllNew && readHeading(this.introduction, false)?.firm && !this.header) {
      // Under a heading, lines that are all new are that heading's block.
      this.rest.push(only!.lines.map((each) => each.slice(1)).join('\n'));
      this.index = Math.max(hunk.end, start + 1);
      return true;
    }
    // If the hunk stops short of the line that gave it away, that line is read again.
    return this.take({ ...hunk, end: Math.max(hunk.end, start + 1) });
  }

  private passLine(): void {
    const [whole, line] = [this.lines[this.index]!, this.text()];
    this.rest.push(whole);
    this.index++;
    const language = marks.fence.exec(line)?.[1]!.toLowerCase();
    const named = pathIn(line);
    if (language !== undefined) {
      const opens = language === '' ? !this.fence : !proseFence.test(language);
      this.fence = opens ? { language, margin: marginOf(whole), editsBefore: this.edits.length } : undefined;
      if (!opens) this.inPatch = false;
      // A heading stands over one fence only.
      if (!opens && readHeading(this.introduction, false)) this.introduction = '';
      if (named) this.file = { path: named.path, isPathCertain: true };
    } else if (named?.isLabel) {
      this.closeFile();
      this.file = { path: named.path, isPathCertain: true };
    } else if (this.isProse(line)) {
      if (!this.fence?.language) this.fence = undefined;
      if (!/^<\/?[\w:]+[^<>]*>$/.test(line)) this.noteProse(line, named?.path);
    } else {
      if (line === '' && !this.fence && !this.header) this.contextStart = this.index;
      return;
    }
    this.contextStart = this.index;
  }

  private isProse(line: string): boolean {
    if (this.isInSource(line) || isEllipsis(line)) return false;
    if (readHeading(line, true) || endsHunk(line)) return true;
    return !isComment(line) && !this.header && (!this.fence?.language || !line.includes(' ')) && isWords(line);
  }

  private noteProse(line: string, path = this.file.path): void {
    this.introduction = line;
    this.file = { path, isPathCertain: false };
  }

  private openFile(path: string, line: string, margin: RegExp): void {
    // A header that is given twice, in two forms, promises one file.
    if (path !== this.file.path) this.closeFile();
    this.file = { path, isPathCertain: true };
    this.header = { line, margin };
  }

  private closeFile(): void {
    if (!this.header) return;
    const name = `header ${excerpt(this.header.line)}`;
    let reason = `No hunk follows the ${name}.`;
    if (/\\n[-+@]/.test(this.header.line))
      reason = `The ${name} has \`\\n\` in place of line breaks. Send the diff unescaped.`;
    else if (this.index >= this.lines.length) reason = `The reply is cut off after the ${name}.`;
    this.addFault(name, 'unparsed', reason);
  }

  private addFileFault(line: string): void {
    const reason = `${excerpt(line)} adds, removes, renames or re-modes a file. Only edits apply.`;
    this.addFault(`header ${excerpt(line)}`, 'unpatchable', reason);
  }

  private addFault(name: string, status: Rejection['status'], reason: string): void {
    this.take({ changes: [{ name, form: 'hunk', lines: [], fault: { status, reason } }], end: this.index });
  }

  private take({ changes, end }: Reading): true {
    const { file, commit, introduction } = this;
    const subject = readHeading(introduction, false)?.names[0] ?? /^\W*In `(\w+)(?:\(\))?`/.exec(introduction)?.[1];
    const placed = (change: Change): Edit => ({
      ...change,
      ...file,
      commit,
      isFirstOfFile: this.header !== undefined,
      introduction,
      anchor: change.anchor ?? subject,
    });
    for (const change of changes) this.edits.push(placed(change));
    this.rest.push(editMark);
    this.header = undefined;
    this.index = end;
    return true;
  }
}
