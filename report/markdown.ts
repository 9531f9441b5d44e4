import { printable } from './page/markup.ts';

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  return '`'.repeat(Math.max(least, longest + 1));
}

/** The one form in which a user's text makes no link, mention or markup. */
export function codeSpan(text: string): string {
  const line = printable(text.replace(/\s+/g, ' '));
  const [fence, padding] = [fenceFor(line, 1), line.includes('`') ? ' ' : ''];
  return `${fence}${padding}${line}${padding}${fence}`;
}

export function codeBlock(text: string): string {
  const fence = fenceFor(text, 3);
  return `${fence}\n${printable(text)}\n${fence}`;
}

/** Its cells are Markdown. A bar ends a cell even within a code span, unless it is escaped. */
export function markdownTable(heads: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replace(/\\*\|/g, '\\|')).join(' | ')} |`;
  return [heads, heads.map(() => '---'), ...rows].map(line).join('\n');
}
