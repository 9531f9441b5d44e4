import { type Source, targets } from '../../campaign/source.ts';
import { bodyOf, isStruct, readMembers } from '../../candidates/patch/members.ts';
import { allItems, definitionsIn, type Item, outlineSource, sameTokens } from '../../candidates/patch/outline.ts';
import { oneLine } from '../../candidates/variation/mutation.ts';
import { clipped, countOf, listed } from '../wording.ts';

/** A definition that the patch adds, changes or removes. */
interface Change {
  name: string;
  before?: Item;
  after?: Item;
}

const maxSubjectCharacters = 64;
const maxValueCharacters = 200;

export function changesIn(stock: Source, source: Source): Change[] {
  const [old, now] = [stock, source].map((each) => definitionsIn(allItems(outlineSource(each))));
  return [...new Set([...now!.keys(), ...old!.keys()])]
    .map((name) => ({ name, before: old!.get(name), after: now!.get(name) }))
    .filter(
      ({ name, before, after }) =>
        (after ?? before)!.names[0] === name && !(before && after && sameTokens(before, after)),
    );
}

const isConstant = ({ before, after }: Change): boolean => /^(variable|macro)$/.test((after ?? before)!.kind);
const membersOf = (struct: Item): string[] => readMembers(bodyOf(struct).body).members.flatMap(({ names }) => names);

function valueOf({ kind, text, tokens }: Item): string {
  const first = kind === 'macro' ? tokens[3] : tokens[tokens.findIndex((token) => token.text === '=') + 1];
  return clipped(oneLine(text.slice(first?.start)).replace(/ ?;$/, '').trim(), maxValueCharacters);
}

/** Undefined where there is no more to say than that it changed. */
function describeChange(change: Change): string | undefined {
  const { name, before, after } = change;
  if (!after) return `${name} is removed.`;
  if (!before) return `${name} is new${isConstant(change) ? `: ${valueOf(after)}` : ''}.`;
  if (isConstant(change)) return `${name} goes from ${valueOf(before)} to ${valueOf(after)}.`;
  const gained =
    isStruct(before) && isStruct(after) ? membersOf(after).filter((each) => !membersOf(before).includes(each)) : [];
  return gained.length > 0 ? `${name} gains ${listed(gained)}.` : undefined;
}

export function describeChanges(changes: Change[]): string[] {
  const others = changes.filter((change) => !describeChange(change)).map(({ name }) => name);
  return [
    ...changes.flatMap((change) => describeChange(change) ?? []),
    ...(others.length > 0 ? [`There are edits to ${listed(others)}.`] : []),
  ];
}

/** The names where they fit, and else their numbers. */
export function subjectOf({ target }: Source, changes: Change[]): string {
  const { title, initialize } = targets[target];
  const [constants, functions] = [
    changes.filter(isConstant),
    changes.filter(({ before, after }) => (after ?? before)!.kind === 'function'),
  ];
  const prefix = initialize.replace('Initialize', '');
  const names = [...constants, ...functions].map(({ name }) => name.replace(prefix, ''));
  const counts = [
    ...(constants.length > 0 ? [countOf(constants.length, 'constant')] : []),
    ...(functions.length > 0 ? [countOf(functions.length, 'function')] : []),
  ];
  const byName = `${title}: Change ${listed(names) || 'its declarations'}`;
  return byName.length <= maxSubjectCharacters ? byName : `${title}: Change ${listed(counts)}`;
}
