import { type Migration, runStatements } from './migration.ts';

export const breaches: Migration = (change) =>
  runStatements(change, [`alter table candidates add column breaches text`]);
