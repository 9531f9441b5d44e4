import { type Migration, runStatements } from './migration.ts';

/** The score of the control `repaired`, beside Cubic's. */
export const repairedScore: Migration = (change) =>
  runStatements(change, [`alter table campaigns add column repaired text`]);
