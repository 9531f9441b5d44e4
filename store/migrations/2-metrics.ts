import { type Migration, runStatements } from './migration.ts';

/** A new metric needs no column. */
export const namedMetrics: Migration = (change) =>
  runStatements(change, [`alter table measurements add column other_metrics text`]);
