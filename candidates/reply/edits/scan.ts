import type { Rejection } from '../../../campaign/source.ts';
import { readHeading } from '../heading.ts';
import { excerpt, Rejected } from '../rejected.ts';
import { editMark, marginOf } from '../sections.ts';
import { type Change, type Edit, isSigned, type Reading } from './edit.ts';
import { readHunk } from './hunk.ts';
import {
  endsHunk,
  isComment,
  isEllipsis,
  type IsInSource,
  isStatement,
  isWords,
  isWordyBullet,
  marks,
  startsCommit,
  startsFile,
  unquoted,
} from './lines.ts';
import { pathIn, pathOfSides } from './paths.ts';
import { readReplacement } from './search-replace.ts';

const gitDetail =
  /^(?:index |(?:old|new) mode|(?:new|deleted) file|(?:dis)?similarity|(?:rename|copy) |Binary files|GIT binary)/;
const maxHunks = 1000;
const gluedFence = /^([-+ ].{0,400}[;{}])(`{3,}) *$/gm;
const proseFence = /^(?:markdown|md)$/;

/** The edits to lines that a text holds, in any form, and the text around them with an `editMark` in place of each. */
export function readEdits(text: string, isInSource: IsInSource): { edits: Edit[]; rest: string } {
  const scanner = new Scanner(
    text.replace(gluedFence, '$1\n$2').replace(/\n$/, '').split('\n'),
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
      const isClaimed = this.readCommit() || this.readFileHeader() || this.readPatchMark() || this.readChange();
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

  /** A commit's message is prose, whatever code it quotes. */
  private readCommit(): boolean {
    if (this.text().trim() === '--' && /^\d+\.\d+/.test(this.text(1))) {
      // A mail ends in git's version.
      this.index += 2;
      return true;
    }
    if (!startsCommit(this.text(), this.text(1))) return false;
    this.closeFile();
    // Mails come oldest first, and `git log` lists the newest first.
    this.commit += this.text().startsWith('From ') ? 1 : -1;
    let length = 1;
    const isMessage = (text: string): boolean =>
      !marks.gitFile.test(text) && !marks.hunk.test(text) && !startsCommit(text);
    const hasMessage = /^(?:Author|Merge|From):/.test(this.text(1));
    while (hasMessage && this.index + length < this.lines.length && isMessage(this.text(length))) length++;
    if (marks.hunk.test(this.text(length)) || this.index + length === this.lines.length) length = 1;
    for (const line of this.lines.slice(this.index + 1, this.index + length)) {
      if (isWords(line) && !readHeading(line, false) && !marks.fence.test(unquoted(line))) this.rest.push(line);
    }
    this.index += length;
    this.introduction = '';
    return true;
  }

  private readFileHeader(): boolean {
    const line = this.text();
    const isGit = marks.gitFile.test(line);
    if (!isGit && !startsFile(line, this.text(1))) return false;
    const margin = marginOf(this.lines[this.index]!);
    let length = Number(isGit);
    while (isGit && gitDetail.test(this.text(length))) length++;
    const details = Array.from({ length }, (_, offset) => this.text(offset));
    const hasSides = startsFile(this.text(length), this.text(length + 1));
    const sides = hasSides
      ? [this.text(length).slice(4), this.text(length + 1).slice(4)]
      : line.replace(marks.gitFile, '').split(/ (?="?b\/)|(?<=^\S+) (?=\S+$)/);
    this.openFile(pathOfSides(sides), line, margin);
    this.index += length + (hasSides ? 2 : 0);
    if (
      sides.some((side) => side.startsWith('/dev/null')) ||
      details.slice(1).some((each) => !each.startsWith('index '))
    ) {
      this.addFileFault(line);
    }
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
    const ownMargin = marginOf(this.lines[this.index]!);
    const margin = isMarked ? ownMargin : (this.header?.margin ?? this.fence?.margin ?? this.looseMargin(ownMargin));
    const lineAt = (index: number): string | undefined => this.lines[index]?.replace(margin, '');
    if (marks.search.test(line)) return this.take(readReplacement(this.index, lineAt, this.isInSource));
    if (!isMarked && !this.startsBareHunk(lineAt)) return false;

    const start = isMarked ? this.index : this.contextStart;
    this.rest.length -= this.index - start;
    const isChunk = this.inPatch || marks.patchFile.test(this.header?.line ?? '');
    const { isInSource, countsAreLoose, endsMidLine } = this;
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

  /** With no fence, an indented sign may continue an expression, unless the other sign stands right under it. */
  private looseMargin(own: RegExp): RegExp {
    const isPair = this.text()[0] === '-' && isSigned(this.text(1)) && this.isInSource(this.text().slice(1));
    return isPair || this.lines[this.index]!.trimStart().startsWith('>') ? own : /^/;
  }

  /** Whether the line is the first change of a hunk that has no `@@` line. */
  private startsBareHunk(lineAt: (index: number) => string | undefined): boolean {
    const line = lineAt(this.index)!;
    if (!isSigned(line) || endsHunk(line, lineAt(this.index + 1))) return false;
    if (this.header || this.inPatch) return true;
    // Writers also use a diff's colours for a list of gains and costs.
    if (/^(?:diff|patch|udiff)$/.test(this.fence?.language ?? '')) return !isWordyBullet(line);
    const code = line.slice(1);
    const isRemoved = line[0] === '-' && /\w{3}/.test(code) && this.isInSource(code);
    if (isSigned(code) || !(isRemoved || isStatement(code))) return false;
    const before = (lineAt(this.index - 1) ?? '').replace(/\/[/*].*/, '').trim();
    if (!isRemoved && this.contextStart < this.index && /[\w)\]]$/.test(before) && !/^#/.test(before)) return false;
    // Dashes alone, each with one space, are a list that quotes code.
    let next = this.index;
    while (/^- \S/.test(lineAt(next) ?? '') && next < this.index + 100) next++;
    return next === this.index || lineAt(next)?.[0] === '+';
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
    const isLast = this.index >= this.lines.length;
    this.addFault(
      name,
      'unparsed',
      isLast ? `The reply is cut off after the ${name}.` : `No hunk follows the ${name}.`,
    );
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
