import { type ProposerConfig, traitsOf } from '../proposers/kinds.ts';

/** Sources that no proposer wrote are stored as replies with these numbers, and are not counted as replies. */
export const derivations = { crossing: -2, polish: -3, stripping: -4, start: -5 } as const;

export const isDerived = (proposer: number): boolean => proposer < 0;

/** The same test turned round, as the arguments of a query's `where`. */
export const byProposer = ['proposer', '>=', 0] as const;

/** Who wrote a reply, from `proposerNames` or the derivations. */
export function originName(names: string[], proposer: number): string {
  return names[proposer] ?? Object.entries(derivations).find(([, number]) => number === proposer)?.[0] ?? '';
}

/** A distinct name for each proposer, in order. Repeats get a suffix: `gpt-4o`, `gpt-4o-2`. */
export function proposerNames(proposers: ProposerConfig[]): string[] {
  const wanted = proposers.map((proposer) => proposer.name ?? traitsOf(proposer).defaultName);
  const names: string[] = [];
  for (const base of wanted) {
    let name = base;
    // A suffix must not take the name that a later proposer asks for.
    for (let suffix = 2; names.includes(name) || (name !== base && wanted.includes(name)); suffix++) {
      name = `${base}-${suffix}`;
    }
    names.push(name);
  }
  return names;
}
