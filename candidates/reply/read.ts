import type { Source } from '../../campaign/source.ts';
import { guardFragment } from '../patch/guard/guard.ts';
import { applyDiff } from '../patch/hunks.ts';
import { merge } from '../patch/merge.ts';
import { allItems, definitionsIn, type Item, type Outlines, outline, outlineSource } from '../patch/outline.ts';
import { maxPieces } from '../patch/pieces.ts';
import { answerOf } from './answer.ts';
import { parseBlock, requireComplete } from './block.ts';
import { holdsCode, type ParsedSection } from './choose-blocks.ts';
import { excerpt, Rejected } from './rejected.ts';
import { readSections, type Section } from './sections.ts';
import { requireUnshortened } from './shortened.ts';
import { readDiffs } from './unified-diff.ts';
import { readUpdates } from './updates.ts';
import { takeWholeFiles } from './whole-file.ts';

export interface Patched {
  files: Outlines;
  /** Whether a function stands where its writer put it, as opposed to being new and not yet placed. */
  isPlaced: (name: string) => boolean;
}

const maxHeadings = 300;
const outlined = ({ code, header }: Source): Outlines => ({ code: outline(code), header: outline(header) });

/** Finds out which form a reply has, and applies it. */
export function readAndPatch(parent: Source, reply: string): Patched {
  const answer = answerOf(reply);
  if (answer.trim() === '') {
    throw new Rejected(
      'unparsed',
      reply.trim() === '' ? 'The reply is empty.' : 'The reply has reasoning, but no answer.',
    );
  }
  const parentFiles = outlineSource(parent);
  const { diffs, rest: undiffed } = readDiffs(answer);
  const sections = parseSections(isBareFile(answer) ? asOneBlock(answer) : readSections(undiffed), parentFiles);
  const { source: whole, rest } = takeWholeFiles(parent, parentFiles, sections);
  const kinds = rest.flatMap(({ heading, blocks }) => (heading?.firm && blocks.some(holdsCode) ? [heading.kind] : []));
  // Beside a whole file or blocks of definitions, a diff only sums them up.
  const isDiff = diffs.length > 0 && !whole && !kinds.includes('definitions');
  if (!isDiff) requireUncut(answer, sections);
  const source = isDiff ? applyDiff(parent, diffs) : whole;
  const base = source ? outlined(source) : parentFiles;
  if (isDiff) for (const item of base.code.items) if (item.kind === 'function') requireUnshortened(item);
  if (source && kinds.length === 0) return { files: base, isPlaced: () => true };

  const known = definitionsIn(allItems(base));
  const left = isDiff ? rest.filter(({ heading }) => heading?.kind !== 'definitions') : rest;
  const updates = readUpdates(left, known, (code) => guardFragment(code, parent));
  return { files: merge(base, updates), isPlaced: (name) => known.has(name) };
}

/** An engineer's own file, in which no comment should be read as a heading. */
const isBareFile = (text: string): boolean =>
  /^(\/[/*]|#(include|pragma|if|define))/.test(text.trimStart()) &&
  /^#include "precomp\.h"/m.test(text) &&
  !/^(```|~~~)/m.test(text);

const asOneBlock = (code: string): Section[] => [
  { blocks: [{ code, language: 'c', endsReply: true, introduction: '' }], prose: [] },
];

function parseSections(sections: Section[], parent: Outlines): ParsedSection[] {
  if (sections.length > maxHeadings) throw new Rejected('unparsed', `The reply has more than ${maxHeadings} headings.`);
  const known: Map<string, Item> = definitionsIn(allItems(parent));
  let count = 0;
  return sections.map((section) => ({
    ...section,
    blocks: section.blocks.map((block) => {
      const parsed = parseBlock(block, known);
      count += Math.max(1, parsed.items.length);
      if (count > maxPieces) throw new Rejected('unparsed', `The reply has more than ${maxPieces} pieces of code.`);
      return parsed;
    }),
  }));
}

/** Whatever came before, a reply that stops inside code or inside a heading had more to say. */
function requireUncut(answer: string, sections: ParsedSection[]): void {
  const lastLine = answer.trimEnd().split('\n').at(-1)!;
  if (/^[\W\d]{0,12}(UPDATE|ADD)( [A-Z]*){0,2}[ :]*(`\w*)?$/.test(lastLine)) {
    throw new Rejected('unparsed', `The reply is cut off in the heading ${excerpt(lastLine)}.`);
  }
  const { heading, blocks } = sections.at(-1)!;
  const last = blocks.at(-1);
  const isCode = last && (/^(c|cpp|c\+\+|h)$/.test(last.language) || holdsCode(last));
  if (last?.endsReply && isCode) requireComplete(last, heading ? `under ${excerpt(heading.text)}` : 'in its code');
}
