/** The ways in which a source comes about that no proposer wrote. It is stored as a reply, and not counted as one. */
export type Derivation = 'crossing' | 'polish' | 'stripping' | 'start';

/** Who wrote a reply: the proposer at this index of the campaign's list, or ccforge itself. */
export type Origin = number | Derivation;

export const isProposer = (origin: Origin): origin is number => typeof origin === 'number';

/** `names` are the campaign's `proposerNames`. */
export const originName = (names: string[], origin: Origin): string =>
  isProposer(origin) ? (names[origin] ?? '') : origin;
