import { existsSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { UserError } from '../../campaign/user-error.ts';

/** The last line of a summary, by which a later run knows that it may replace the file. */
export const summaryMark = '<!-- Written by ccforge compare -->';

/** `NAME.html` and `NAME.md`, given the path of either. */
export function reportFiles(path: string): { page: string; summary: string } {
  const { dir, name, ext } = parse(path);
  return ext.toLowerCase() === '.md'
    ? { page: join(dir, `${name}.html`), summary: path }
    : { page: path, summary: join(dir, `${name}.md`) };
}

export function requireOwnSummary(path: string): void {
  const { summary } = reportFiles(path);
  const text = existsSync(summary) ? readFileSync(summary, 'utf8').trimEnd() : '';
  if (text === '' || text.endsWith(summaryMark)) return;
  throw new UserError(
    `--report would overwrite ${summary}, which is not a summary that ccforge wrote. Move it, or name another report.`,
  );
}
