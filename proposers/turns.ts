export interface Turn {
  proposer: number;
  /** How many turns that proposer had before this one. */
  ordinal: number;
}

/** Proposers take turns, and one with few replies drops out when it has none left. `turn` is below their total. */
export function turnAt(capacities: number[], turn: number): Turn {
  let [cycle, left] = [0, turn];
  for (;;) {
    const remaining = [...capacities.keys()].filter((proposer) => (capacities[proposer] ?? 0) > cycle);
    if (remaining.length === 0) throw new RangeError(`The proposers have no reply left for turn ${turn}.`);
    const nextDropOut = Math.min(...remaining.map((proposer) => capacities[proposer] ?? 0));
    const turns = (nextDropOut - cycle) * remaining.length;
    if (left < turns) {
      return {
        proposer: remaining[left % remaining.length] ?? 0,
        ordinal: cycle + Math.floor(left / remaining.length),
      };
    }
    [cycle, left] = [nextDropOut, left - turns];
  }
}

/** How many of the first `turns` turns each proposer has. */
export function turnCounts(capacities: number[], turns: number): number[] {
  const last = turnAt(capacities, turns - 1);
  return capacities.map((capacity, proposer) => Math.min(capacity, last.ordinal + Number(proposer <= last.proposer)));
}
