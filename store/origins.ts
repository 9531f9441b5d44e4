import type { Derivation, Origin } from '../campaign/origin.ts';

/**
 * A column named `proposer` holds an index into the campaign's proposers, or one of these. They never leave the store,
 * and are part of its format.
 */
const numbers = { judge: -1, crossing: -2, polish: -3, stripping: -4, start: -5 } as const;

const derivations = new Map<number, Derivation>(
  (['crossing', 'polish', 'stripping', 'start'] as const).map((name) => [numbers[name], name]),
);

/** What stands for it in a column named `proposer`. */
export const columnValueOf = (who: Origin | 'judge'): number => (typeof who === 'number' ? who : numbers[who]);

/** The arguments of a `where` that keeps only the rows of the campaign's proposers. */
export const byProposer = ['proposer', '>=', 0] as const;

export type WithOrigin<Row> = Omit<Row, 'proposer'> & { origin: Origin };

export function withOrigin<Row extends { proposer: number }>({ proposer, ...rest }: Row): WithOrigin<Row> {
  return { ...rest, origin: derivations.get(proposer) ?? proposer };
}
