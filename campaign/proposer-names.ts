import { type ProposerConfig, traitsOf } from '../proposers/kinds.ts';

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
