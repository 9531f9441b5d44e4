import { marginOf } from '../sections.ts';
import { isSigned } from './edit.ts';
import { endsHunk, type IsInSource, isStatement, isWordyBullet, unquoted } from './lines.ts';

interface Surroundings {
  lineAt: (index: number) => string | undefined;
  isInSource: IsInSource;
  /** A file's header or `*** Begin Patch` has promised a hunk. */
  isAnnounced: boolean;
  fenceLanguage?: string;
  /** The line above may be the hunk's context. */
  followsCode: boolean;
}

/** Whether the line is the first change of a hunk that has no `@@` line. */
export function startsBareHunk(index: number, surroundings: Surroundings): boolean {
  const { lineAt, isInSource, isAnnounced, fenceLanguage = '', followsCode } = surroundings;
  const line = lineAt(index)!;
  if (!isSigned(line) || endsHunk(line, lineAt(index + 1))) return false;
  if (isAnnounced) return true;
  // Writers also use a diff's colours for a list of gains and costs.
  if (/^(?:diff|patch|udiff)$/.test(fenceLanguage)) return !isWordyBullet(line);
  const code = line.slice(1);
  const isRemoved = line[0] === '-' && /\w{3}/.test(code) && isInSource(code);
  if (isSigned(code) || !(isRemoved || isStatement(code))) return false;
  const before = (lineAt(index - 1) ?? '').replace(/\/[/*].*/, '').trim();
  if (!isRemoved && followsCode && /[\w)\]]$/.test(before) && !/^#/.test(before)) return false;
  // Dashes alone, each with one space, are a list that quotes code.
  let next = index;
  while (/^- \S/.test(lineAt(next) ?? '') && next < index + 100) next++;
  return next === index || lineAt(next)?.[0] === '+';
}

/** With no fence, an indented sign may continue an expression, unless the other sign stands right under it. */
export function looseMargin(line: string, next: string, isInSource: IsInSource): RegExp {
  const text = unquoted(line);
  const isPair = text[0] === '-' && isSigned(unquoted(next)) && isInSource(text.slice(1));
  return isPair || line.trimStart().startsWith('>') ? marginOf(line) : /^/;
}
