import { type Random, shuffled } from '../../statistics/random.ts';
import { type Edit, overlap, sameEdit, without } from './edits.ts';

/** Edits that share a new name work together, and so move together. */
function ideasIn(edits: Edit[]): Edit[][] {
  let ideas: Edit[][] = [];
  for (const edit of edits) {
    const related = ideas.filter((idea) =>
      idea.some(({ newNames }) => newNames.some((n) => edit.newNames.includes(n))),
    );
    ideas = [...ideas.filter((idea) => !related.includes(idea)), [...related.flat(), edit]];
  }
  return ideas;
}

/**
 * One parent's edits, with some of the other's ideas in the place of those they clash with. Ideas that the other only
 * `inherited` are left. Null if it has none to give.
 */
export function crossed(own: Edit[], other: Edit[], inherited: Edit[], random: Random): Edit[] | null {
  const isNew = (edit: Edit): boolean => ![...own, ...inherited].some((each) => sameEdit(each, edit));
  const ideas = ideasIn(other).filter((idea) => idea.some(isNew));
  if (ideas.length === 0) return null;
  const taken = shuffled(ideas, random)
    .slice(0, 1 + Math.floor(random() * ideas.length))
    .flat();
  // Two edits at one place with a new name in common would declare it twice.
  const clash = (a: Edit, b: Edit): boolean =>
    overlap(a, b) ||
    sameEdit(a, b) ||
    (a.part === b.part && a.from === b.from && a.newNames.some((name) => b.newNames.includes(name)));
  const names = new Set(taken.flatMap(({ newNames }) => newNames));
  const displaced = own.filter((edit) => taken.some((each) => clash(edit, each)));
  const orphaning = displaced.filter(({ newNames }) => newNames.some((name) => !names.has(name)));
  return [...without(own, orphaning).filter((edit) => !displaced.includes(edit)), ...taken];
}
