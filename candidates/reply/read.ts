import { type Source, type TargetName, targets } from '../../campaign/source.ts';
import { squeezed } from '../patch/draft.ts';
import { guardFragment } from '../patch/guard/guard.ts';
import { merge } from '../patch/merge.ts';
import { allItems, definitionsIn, type Item, type Outlines, outlineSource, sameTokens } from '../patch/outline.ts';
import { maxPieces } from '../patch/pieces.ts';
import { accountFor, type Omission } from './account.ts';
import { answerOf, plain } from './answer.ts';
import { parseBlock, requireComplete } from './block.ts';
import { holdsCode, type ParsedSection } from './choose-blocks.ts';
import { isSigned } from './edits/edit.ts';
import type { IsInSource } from './edits/lines.ts';
import { isNamesake, pathIn } from './edits/paths.ts';
import { readEdits } from './edits/scan.ts';
import { sortEdits, underNamesake } from './edits/sort.ts';
import { combine, outlined } from './mixed.ts';
import { excerpt, Rejected } from './rejected.ts';
import { readSections, type Section } from './sections.ts';
import { strayMarks } from './stray-marks.ts';
import { unwrapped } from './tool-calls.ts';
import { unknownNames } from './unknown-names.ts';
import { unusedCode } from './unused-code.ts';
import { readUpdates } from './updates.ts';
import { takeWholeFiles } from './whole-file.ts';

export interface Patched {
  files: Outlines;
  /** Whether a function stands where its writer put it, as opposed to being new and not yet placed. */
  isPlaced: (name: string) => boolean;
  /** What looks like an edit and was left out, in the words of the verdict. */
  leftOut: string | null;
}

const maxHeadings = 300;

/** Applies the edits of a reply, in whichever forms they come, and accounts for all that it does not apply. */
export function readAndPatch(parent: Source, reply: string): Patched {
  const answer = answerOf(unwrapped(plain(reply)));
  if (answer.trim() === '') {
    throw new Rejected(
      'unparsed',
      reply.trim() === '' ? 'The reply is empty.' : 'The reply has reasoning, but no answer.',
    );
  }
  const parentFiles = outlineSource(parent);
  const { edits, rest: text } = readEdits(answer, linesOf(parent));
  const isFile = edits.length === 0 && isBareFile(answer);
  const sections = parseSections(isFile ? asOneBlock(answer) : readSections(text), parentFiles);
  const hasBlocks = sections.some(({ heading, blocks }) => heading?.firm && blocks.some(holdsCode));
  const { own, omissions } = sortEdits(edits, parent.target, hasBlocks);
  if (!isFile) omissions.push(...strayMarks(text));
  omissions.push(...codeForNamesakes(sections, parent.target));
  // Damage explains more than whatever would fail after it.
  const leftOutSoFar = accountFor(omissions);
  const { source: whole, rest } = takeWholeFiles(parent, parentFiles, sections);
  requireUncut(text, sections);
  const hasCode = sections.some(({ blocks }) => blocks.some(holdsCode));
  if (!hasCode && own.length > 0 && own.every(({ form, lines }) => form !== 'replacement' && !lines.some(isSigned))) {
    throw new Rejected('unparsed', `The ${own[0]!.name} has no \`+\` or \`-\` line, so the reply changes nothing.`);
  }
  if (leftOutSoFar && own.length === 0 && !hasCode) {
    const { code, header } = targets[parent.target];
    throw new Rejected('unpatchable', `The reply changes neither ${code} nor ${header}. ${leftOutSoFar}`);
  }

  const mergeBlocks = (base: Outlines): Outlines => {
    const edited = whole || own.length > 0 ? changedItems(parentFiles, base) : undefined;
    const updates = readUpdates(rest, { known: definitionsIn(allItems(base)), edited }, (code) =>
      guardFragment(code, parent),
    );
    return updates.items.length + updates.members.length > 0 ? merge(base, updates) : base;
  };
  const original = { source: parent, files: parentFiles };
  const start = whole ? { source: whole, files: outlined(whole) } : original;
  const hasDefinitions = rest.some(
    ({ heading, blocks }) => heading?.firm && heading.kind === 'definitions' && blocks.some(holdsCode),
  );
  const {
    base,
    merged,
    files,
    omissions: unfit,
  } = combine(original, start, own, !!whole || hasDefinitions, mergeBlocks);
  const leftOut = accountFor([
    ...omissions,
    ...unfit,
    ...unknownNames(sections, parentFiles, files, parent.target),
    ...unusedCode(sections, [...new Set([parentFiles, start.files, merged, files])], parent.target),
  ]);
  const placed = definitionsIn(allItems(base));
  return { files, isPlaced: (name) => placed.has(name), leftOut };
}

function linesOf({ code, header }: Source): IsInSource {
  const keysOf = (text: string): string[] => text.split('\n').map(squeezed);
  const keys = keysOf(`${code}\n${header}`);
  const known = new Set(keys);
  return (lines) =>
    lines.includes('\n')
      ? `\n${keys.join('\n')}\n`.includes(`\n${keysOf(lines).join('\n')}\n`)
      : known.has(squeezed(lines));
}

/** Update blocks and whole files go by their content, which would put those for `src/test/bbr.c` in the controller. */
function codeForNamesakes(sections: ParsedSection[], target: TargetName): Omission[] {
  return sections.flatMap(({ heading, blocks }, index) => {
    const before = sections[index - 1];
    const aboveHeading = heading?.firm && before && !before.hasEdit ? (before.prose.at(-1) ?? '') : '';
    return blocks
      .filter(holdsCode)
      .flatMap(({ introduction }) => [pathIn(introduction), pathIn(aboveHeading)])
      .flatMap((named) => (named?.isLabel && isNamesake(named.path) ? underNamesake('Code', named.path, target) : []));
  });
}

function changedItems(parent: Outlines, files: Outlines): Item[] {
  const old = definitionsIn(allItems(parent));
  const isOld = (item: Item): boolean => old.has(item.names[0]!) && sameTokens(old.get(item.names[0]!)!, item);
  return [...definitionsIn(allItems(files)).values()].filter((item) => !isOld(item));
}

/** An engineer's own file, in which no comment should be read as a heading. */
const isBareFile = (text: string): boolean =>
  /^(\/[/*]|#(include|pragma|if|define))/.test(text.trimStart()) &&
  /^#include "precomp\.h"/m.test(text) &&
  !/^(```|~~~)/m.test(text);

const asOneBlock = (code: string): Section[] => [
  { blocks: [{ code, language: 'c', endsReply: true, introduction: '', followsEdit: false }], prose: [] },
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
