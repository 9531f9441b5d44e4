import { readHeading } from '../heading.ts';
import { readPlaceholder } from '../placeholder.ts';
import { isProse } from '../prose.ts';

/** Whether the parent has these whole lines, white space aside. */
export type IsInSource = (lines: string) => boolean;

const maxLineCharacters = 2000;

export const marks = {
  fence: /^(?:`{3,}|~{3,})\s*([\w+]*)[^`]*$/,
  hunk: /^@@(?:\s|$|-\d)/,
  gitFile: /^diff --git /,
  patchFile: /^\*{3} (Update|Add|Delete) File: *(.*)/i,
  patchEnd: /^\*{3} End Patch/i,
  search: /^(?:<{3,9}|-{3,9}) ?(?:SEARCH|ORIGINAL)>?\s*$/i,
};

/** A line without the indentation or the `>` of a quotation before it. */
export const unquoted = (line: string): string => line.replace(/^[ \t>]+/, '');

export const startsFile = (line: string, next = ''): boolean => line.startsWith('--- ') && next.startsWith('+++ ');

/** The first line of a commit, in a mail or in `git log`. */
export const startsCommit = (line: string, next = ''): boolean =>
  /^(?:From [\da-f]{40} |commit [\da-f]{7,64}\b)/.test(line) ||
  (/^[\da-f]{7,40} \S/.test(line) && marks.gitFile.test(next));

/** What no hunk goes on past: another edit, a fence, a rule, a mail's signature or a heading. */
export function endsHunk(line: string, next?: string): boolean {
  const text = line.trimStart();
  if (text === '') return false;
  return (
    Object.values(marks).some((mark) => mark.test(text)) ||
    startsFile(line, next) ||
    startsCommit(line, next) ||
    /^(?:-{2,}\s*$|\*{3} \w|diff -|Index: |Only in |Binary files |index [\da-f]+\.\.|(?:---|\+\+\+) (?:[ab]\/|\S+\.[ch]\b))/.test(
      line,
    ) ||
    (!/^[-+ ]/.test(line) && readHeading(line, true) !== undefined)
  );
}

export const isComment = (line: string): boolean => /^\s*(?:\/\/|\/\*.*\*\/\s*$)/.test(line);

/** Dots, or a comment that stands for lines which are not shown. */
export const isEllipsis = (line: string): boolean =>
  /^\s*[[(]?(?:\.{3}|…|⋮)(?:[^;]{0,80})$/.test(line) || (isComment(line) && readPlaceholder(line) !== undefined);

export const isWords = (line: string): boolean => !isComment(line) && isProse(line.slice(0, maxLineCharacters));

/** A statement or a directive, as opposed to an item of a list that ends in a semicolon. */
export function isStatement(line: string): boolean {
  const code = line
    .slice(0, maxLineCharacters)
    .replace(/\/[/*].*/, '')
    .trim();
  if (/^#\s*(?:define|include|undef|if|ifn?def|else|endif)\b|^[{}]$/.test(code)) return true;
  const hasWords = /^(?:[A-Za-z][a-z']*,? ){3}[a-z]|^[^=()]* [a-z]+ [a-z]+;$/.test(code);
  const isSentence = code.includes('`') || (hasWords && !/^(?:static|const|unsigned) /.test(code));
  return (
    /[;{}]$/.test(code) && /[_=(]|->|\+\+|[a-z][A-Z]|^(?:return|break|continue|int|\} else)\b/.test(code) && !isSentence
  );
}

/** An item of a list that is only words. */
export const isWordyBullet = (line: string): boolean => /^[-+] (?:[A-Za-z][a-z\d ,.'%-]*$|[^/]*`)/.test(line);

/** An item of a list, whose dash would pass for a diff's sign. */
export const isBullet = (line: string): boolean => /^[-+] [^\s/#]/.test(line) && !isStatement(line.slice(1));
