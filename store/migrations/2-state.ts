import { type Migration, runStatements } from './migration.ts';

/** The next step no longer hangs on the progress label, and the store can tell whether a history is its own. */
export const typedState: Migration = (change) =>
  runStatements(change, [
    `alter table campaigns add column budget_state text not null default 'open'`,
    `update campaigns set budget_state = case when stage in ('budget spent', 'verify', 'done') then 'closed'
       else 'spent' end where budget_spent = 1`,
    `alter table campaigns drop column budget_spent`,
    `alter table campaigns rename column stage to progress`,
    `alter table campaigns add column workflow_start_ms double precision not null default 0`,
    `create table workflow_runs (campaign text, run_id text, completed integer not null,
       scheduled_ms double precision not null, primary key (campaign, run_id))`,
  ]);
