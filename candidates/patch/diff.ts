import { applyPatch, parsePatch, structuredPatch, type StructuredPatchHunk } from 'diff';
import { type Source, targets } from '../../campaign/source.ts';

export const parts = ['code', 'header'] as const;
export type Part = (typeof parts)[number];

/** A shortest diff costs the square of its length, so past this many changed lines the whole file is replaced. */
const maxEditLines = 1500;

const pathOf = (source: Source, part: Part): string => `src/core/${targets[source.target][part]}`;

/** A diff for `git apply` at the root of MsQuic. Empty when the two are equal. */
export function toPatch(stock: Source, source: Source, maxEditLength = maxEditLines): string {
  return parts.map((part) => filePatch(pathOf(stock, part), stock[part], source[part], maxEditLength)).join('');
}

/** The exact inverse of `toPatch`. */
export function fromPatch(stock: Source, patch: string): Source {
  const source = { ...stock };
  for (const file of patch === '' ? [] : parsePatch(patch)) {
    const part = parts.find((each) => file.newFileName === `b/${pathOf(stock, each)}`);
    const text = part && applyPatch(stock[part], file, { autoConvertLineEndings: false });
    if (!part || typeof text !== 'string') {
      throw new Error(`A stored patch to ${file.newFileName} was made for another version of MsQuic's source.`);
    }
    source[part] = text;
  }
  return source;
}

export function filePatch(path: string, before: string, after: string, maxEditLength = maxEditLines): string {
  if (before === after) return '';
  const shortest = structuredPatch(path, path, before, after, '', '', { context: 3, maxEditLength });
  const hunks = shortest?.hunks ?? [wholeFileHunk(before, after)];
  const range = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
  const body = hunks.flatMap((hunk) => [
    `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
    ...hunk.lines,
  ]);
  return [`diff --git a/${path} b/${path}`, `--- a/${path}`, `+++ b/${path}`, ...body, ''].join('\n');
}

function wholeFileHunk(before: string, after: string): StructuredPatchHunk {
  const side = (sign: string, text: string): { count: number; lines: string[] } => {
    const lines = (text.match(/[^\n]*\n|[^\n]+/g) ?? []).map((line) => sign + line.replace(/\n$/, ''));
    const unended = text !== '' && !text.endsWith('\n');
    return { count: lines.length, lines: unended ? [...lines, '\\ No newline at end of file'] : lines };
  };
  const [removed, added] = [side('-', before), side('+', after)];
  const lines = [...removed.lines, ...added.lines];
  return { oldStart: 1, oldLines: removed.count, newStart: 1, newLines: added.count, lines };
}
