import { readHeading } from '../heading.ts';
import { isWords, marks, startsCommit, unquoted } from './lines.ts';

/** What stands above a commit's diff, in a mail or in `git log`. */
export interface CommitHead {
  lineCount: number;
  /** Mails come oldest first, and `git log` lists the newest first. */
  step: 1 | -1;
  /** A commit's message is prose, whatever code it quotes. */
  prose: string[];
}

export function readCommitHead(lines: string[], start: number): CommitHead | undefined {
  const text = (offset: number): string => unquoted(lines[start + offset] ?? '');
  if (!startsCommit(text(0), text(1))) return undefined;
  const isMessage = (line: string): boolean =>
    !marks.gitFile.test(line) && !marks.hunk.test(line) && !startsCommit(line);
  const hasMessage = /^(?:Author|Merge|From):/.test(text(1));
  let lineCount = 1;
  while (hasMessage && start + lineCount < lines.length && isMessage(text(lineCount))) lineCount++;
  if (marks.hunk.test(text(lineCount)) || start + lineCount === lines.length) lineCount = 1;
  const prose = lines
    .slice(start + 1, start + lineCount)
    .filter((line) => isWords(line) && !readHeading(line, false) && !marks.fence.test(unquoted(line)));
  return { lineCount, step: text(0).startsWith('From ') ? 1 : -1, prose };
}

/** A mail ends in two lines with git's version. */
export const startsSignature = (line: string, next: string): boolean => line.trim() === '--' && /^\d+\.\d+/.test(next);
