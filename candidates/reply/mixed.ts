import type { Source } from '../../campaign/source.ts';
import { Draft, hasAddedCode, type Line, shows } from '../patch/draft.ts';
import { applyEdits } from '../patch/hunks.ts';
import {
  allItems,
  definitionsIn,
  isDefinition,
  type Item,
  type Outlines,
  outline,
  render,
  sameTokens,
} from '../patch/outline.ts';
import { codeTokens, spelling } from '../patch/tokens.ts';
import { type Omission, unpatchable } from './account.ts';
import type { Edit } from './edits/edit.ts';
import { isBesideLibrary, partOf } from './edits/paths.ts';
import { changeToOtherFile } from './edits/sort.ts';
import { excerpt, Rejected } from './rejected.ts';
import { requireUnshortened } from './shortened.ts';

export interface Combined {
  /** The source once the edits to lines are made. */
  base: Outlines;
  /** That with the update blocks. */
  merged: Outlines;
  /** That with the edits which correct a block. */
  files: Outlines;
  omissions: Omission[];
}

export const outlined = ({ code, header }: Source): Outlines => ({ code: outline(code), header: outline(header) });

interface Version {
  source: Source;
  files: Outlines;
}

/** Telling whether an edit sums up other code costs a pass over the source, and real replies have a few. */
const maxDoubtfulEdits = 100;

/** Applies edits to lines and then update blocks, to the parent or to the whole file that the reply starts from. */
export function combine(
  parent: Version,
  start: Version,
  all: Edit[],
  hasDefinitions: boolean,
  mergeBlocks: (base: Outlines) => Outlines,
): Combined {
  const sourceOf = ({ code, header }: Outlines): Source => ({
    ...parent.source,
    code: render(code),
    header: render(header),
  });
  const alone = hasDefinitions && all.length > 0 ? unlessRejected(() => mergeBlocks(start.files)) : undefined;
  const edits = alone ? withoutSummaries(all, parent, { source: sourceOf(alone), files: alone }) : all;
  const { source, unfit } = applyEdits(start.source, edits);
  const base = edits.length > 0 ? checked(source, start.files, edits) : start.files;
  const merged = mergeBlocks(base);
  const omissions = base === start.files ? [] : overwritten(start.files, base, merged);
  if (unfit.size === 0) return { base, merged, files: merged, omissions };

  // An edit that fits nowhere in the parent may correct a block.
  const corrections = merged === base ? [] : [...unfit].flatMap(([edit, { isAbsent }]) => (isAbsent ? edit : []));
  const corrected = applyEdits(sourceOf(merged), corrections);
  for (const [edit, { reason, isUnrelated }] of unfit) {
    if (corrections.includes(edit) && !corrected.unfit.has(edit)) continue;
    const { path } = edit;
    const isForeign = path !== undefined && !partOf(path, source.target) && isUnrelated && isMeantFor(edit, path);
    omissions.push(isForeign ? changeToOtherFile(path, source.target) : unpatchable(reason));
  }
  return { base, merged, files: checked(corrected.source, merged, corrections), omissions };
}

/** Beside whole definitions, an edit may only say again what they do. */
function withoutSummaries(edits: Edit[], parent: Version, result: Version): Edit[] {
  const linesOf = ({ source }: Version): Line[] => new Draft(`${source.header}\n${source.code}`).now;
  const [before, code] = [linesOf(parent), linesOf(result)];
  let doubtful = 0;
  return edits.filter((edit) => {
    // Old lines that the parent never had are misquoted, and not something that a block removed.
    if (shows(code, edit)) return removesCode(edit) && shows(before, edit);
    if (!hasAddedCode(code, edit)) return true;
    // Its old lines are still there, but they may be those of a function much like the one that it changes.
    if (++doubtful > maxDoubtfulEdits)
      throw new Rejected('unparsed', 'The reply gives too many changes twice. Give each in one form.');
    const { source, unfit } = applyEdits(parent.source, [edit]);
    const miss = unfit.get(edit);
    if (miss && !miss.isAbsent) throw new Rejected('unpatchable', miss.reason);
    return miss !== undefined || !isSummary(parent.files, outlined(source), result.files);
  });
}

function removesCode({ lines }: Edit): boolean {
  const codeWith = (sign: string): string =>
    spelling(codeTokens(lines.flatMap((line) => (line[0] === sign ? line.slice(1) : [])).join('\n')));
  return !codeWith('+').includes(codeWith('-'));
}

/** Whether the result has all that the edit does to the parent, its includes and prototypes too. */
function isSummary(parent: Outlines, edited: Outlines, result: Outlines): boolean {
  const others = (files: Outlines): string[] =>
    allItems(files).flatMap((item) => (isDefinition(item) ? [] : spelling(item.tokens)));
  const [had, has] = [others(parent), others(result)];
  const keepsOthers = others(edited).every((text) => had.includes(text) || has.includes(text));
  return keepsOthers && overwritten(parent, edited, result).length === 0;
}

/** A misquoted line of the controller's must not pass for a test's, just because a test came before it. */
const isMeantFor = ({ introduction }: Edit, path: string): boolean =>
  !isBesideLibrary(path) || introduction.includes(path);

function unlessRejected<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Rejected) return undefined;
    throw error;
  }
}

/** A diff shows each line that it removes, but a replacement can lose code behind a remark. */
function checked(source: Source, before: Outlines, edits: Edit[]): Outlines {
  const files = outlined(source);
  const old = edits.some(({ form }) => form === 'replacement') ? definitionsIn(before.code.items) : undefined;
  for (const item of files.code.items) if (item.kind === 'function') requireUnshortened(item, old?.get(item.names[0]!));
  return files;
}

/** The definitions that an edit changed, and that a block then replaced with a version which lacks that change. */
function overwritten(...versions: [Outlines, Outlines, Outlines]): Omission[] {
  const [old, edited, merged] = versions.map((files) => definitionsIn(allItems(files)));
  return [...new Set([...merged!.keys(), ...edited!.keys()])].flatMap((name) => {
    const [first, second, last] = [old!.get(name), edited!.get(name), merged!.get(name)];
    if (second && [first, last].some((other) => other && sameTokens(second, other))) return [];
    const [before, between, after] = [statementsIn(first), statementsIn(second), statementsIn(last)];
    const isKept = [...before.keys(), ...between.keys()].every((statement) => {
      const [was, wanted, is] = [before.get(statement) ?? 0, between.get(statement) ?? 0, after.get(statement) ?? 0];
      return wanted === was || Math.sign(is - was) === Math.sign(wanted - was);
    });
    return isKept
      ? []
      : unpatchable(`A block and an edit to its lines change ${excerpt(name)} in different ways. Give one of them.`);
  });
}

function statementsIn(item: Item | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const statement of spelling(item?.tokens ?? []).split(/ [;{}]/))
    counts.set(statement, (counts.get(statement) ?? 0) + 1);
  return counts;
}
