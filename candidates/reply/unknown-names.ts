import { closest, distance } from 'fastest-levenshtein';
import { type TargetName, targetNames } from '../../campaign/source.ts';
import { allItems, definitionsIn, type Outlines, sameTokens } from '../patch/outline.ts';
import { type Omission, unpatchable } from './account.ts';
import type { ParsedSection } from './choose-blocks.ts';
import { targetAdvice } from './edits/sort.ts';
import { excerpt } from './rejected.ts';

/** The share of a name's letters that a slip may change. */
const maxSlipShare = 0.15;

/** Updates of names that the parent lacks and nothing uses. A misspelt name would otherwise pass as a new helper. */
export function unknownNames(
  sections: ParsedSection[],
  parent: Outlines,
  files: Outlines,
  target: TargetName,
): Omission[] {
  const [known, items] = [definitionsIn(allItems(parent)), allItems(files)];
  const defined = definitionsIn(items);
  const updated = sections.flatMap(({ heading }) =>
    heading?.updates && heading.kind === 'definitions' ? heading.names : [],
  );
  const isUsed = (name: string): boolean =>
    items.some(({ uses, names }) => uses.includes(name) && !names.includes(name));
  const isKept = (name: string): boolean => defined.has(name) && sameTokens(known.get(name)!, defined.get(name)!);
  return updated.flatMap((name) => {
    const item = defined.get(name);
    if (!item || item.names.some((each) => known.has(each) || isUsed(each))) return [];
    const nearest = closest(name, [...known.keys()]);
    const isSlip = isKept(nearest) && distance(name, nearest) <= maxSlipShare * name.length;
    const isIdle =
      item.kind === 'function' && [...known].every(([each, { kind }]) => kind !== 'function' || isKept(each));
    const other = targetNames.find((each) => each !== target && name.toLowerCase().includes(each));
    const changesNothing = [...known.keys()].every(isKept);
    if (!isSlip && !isIdle && !(other && changesNothing))
      return { name: excerpt(name), kind: 'Added, but nothing uses it' };
    const advice = other ? targetAdvice(other) : `The nearest is ${nearest}.`;
    const [noun, verb] = item.kind === 'function' ? ['function', 'calls'] : ['definition', 'uses'];
    return unpatchable(`The source has no ${noun} ${excerpt(name)} to update, and nothing ${verb} it. ${advice}`);
  });
}
