import { type Migration, runStatements } from './migration.ts';

/** The worker that asks for a repair may have no MsQuic in which to look a struct up. */
export const repairHints: Migration = (change) =>
  runStatements(change, [`alter table replies add column repair_hint text`]);
