import { type Source, targetNames, targets } from '../../campaign/source.ts';
import { isStruct } from '../patch/members.ts';
import { definitionsIn, type Item, type Outlines } from '../patch/outline.ts';
import { tokenize } from '../patch/tokens.ts';
import { type ParsedBlock, requireComplete } from './block.ts';
import type { ParsedSection } from './choose-blocks.ts';
import { targetAdvice } from './edits/sort.ts';
import { readPlaceholder } from './placeholder.ts';
import { excerpt, Rejected } from './rejected.ts';
import { requireUnshortened } from './shortened.ts';

const includesCore = (item: Item): boolean => item.kind === 'include' && item.tokens[2]!.text === '"precomp.h"';
const isCodeFile = ({ items }: ParsedBlock): boolean => items.some(includesCore);
const isHeaderFile = ({ items }: ParsedBlock): boolean =>
  items[0]?.tokens[2]?.text === 'once' && items.some(isStruct) && items.some(({ kind }) => kind === 'prototype');

/** Takes the blocks that are whole files out of the sections, and gives the parent with those files replaced. */
export function takeWholeFiles(
  parent: Source,
  files: Outlines,
  sections: ParsedSection[],
): { source?: Source; rest: ParsedSection[] } {
  // Under a heading that names definitions, a file is just more of them.
  const free = sections.filter(({ heading }) => !heading?.firm || heading.kind === 'members');
  const blocks = free.flatMap((section) => section.blocks);
  const [code, header] = [blocks.findLast(isCodeFile), blocks.findLast(isHeaderFile)];
  if (!code && !header) return { rest: sections };
  const names = targets[parent.target];
  if (code) requireWholeCode(code, files, names);
  if (header) requireComplete(header, `in ${names.header}`);
  for (const block of blocks.slice(blocks.indexOf(code ?? header!) + 1)) block.followsEdit = true;
  const textOf = (block: ParsedBlock): string => `${block.code.trim()}\n`;
  const source = {
    ...parent,
    code: code ? textOf(code) : parent.code,
    header: header ? textOf(header) : parent.header,
  };
  const rest = sections
    .map((section) => ({
      ...section,
      blocks: section.blocks.filter((block) => !isCodeFile(block) && block !== header),
    }))
    .filter(({ heading, blocks: left }) => !heading || left.length > 0);
  return { source, rest };
}

function requireWholeCode(block: ParsedBlock, files: Outlines, names: { code: string; initialize: string }): void {
  requireComplete(block, `in ${names.code}`);
  const [known, given] = [definitionsIn(files.code.items), definitionsIn(block.items)];
  for (const item of block.items) requireUnshortened(item, known.get(item.names[0] ?? ''));
  const used = new Set(block.items.flatMap(({ uses }) => uses)).add(names.initialize);
  const missing = [...known.keys()].find((name) => used.has(name) && !given.has(name));
  const mark = tokenize(block.code).find(({ kind, text }) => kind === 'comment' && readPlaceholder(text));
  if (missing && mark) {
    throw new Rejected(
      'unpatchable',
      `The file is shortened with ${excerpt(mark.text)}, and lacks ${excerpt(missing)}.`,
    );
  }
  if (!given.has(names.initialize)) {
    const other = targetNames.find((name) => given.has(targets[name].initialize));
    const cause = block.endsReply
      ? ', so it is cut off or only a part'
      : '. Code that includes "precomp.h" must be all';
    const reason = other
      ? `The file is ${targets[other].code}, not ${names.code}. ${targetAdvice(other)}`
      : `The file lacks ${names.initialize}${cause} of ${names.code}.`;
    throw new Rejected('unpatchable', reason);
  }
}
