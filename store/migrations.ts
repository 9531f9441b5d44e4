import { sql } from 'kysely';
import { randomBytes } from 'node:crypto';
import { UserError } from '../campaign/user-error.ts';
import type { Database } from './tables.ts';

export type Dialect = 'sqlite' | 'postgres';

/** The statements that take a store from each version to the next. Add to the end; never edit one that is released. */
const migrations: ((bytes: string) => string[])[] = [
  (bytes) => [
    `create table campaigns (name text primary key, state text not null, reason text, round integer not null default 0,
       stage text not null, budget_spent integer not null default 0,
       verify_spent_ms double precision not null default 0, verify_tick_ms double precision not null default 0,
       created_ms double precision not null, controls text, set_aside text, pilots text, tuning text, cubic text,
       verification text, setup text not null, stock text)`,
    `create table rounds (campaign text, round integer, parents text not null, slots integer not null,
       opening integer, passes integer not null default 0, quotas text, best double precision,
       primary key (campaign, round))`,
    `create table heats (campaign text, id integer, conditions text not null, primary key (campaign, id))`,
    `create table schedules (hash text primary key, chances ${bytes} not null)`,
    `create table saved_replies (campaign text, proposer integer, position integer, text text not null,
       primary key (campaign, proposer, position))`,
    `create table proposers (campaign text, proposer integer, replies integer not null default 0,
       input_tokens double precision not null default 0, output_tokens double precision not null default 0,
       usd double precision not null default 0, stopped text, primary key (campaign, proposer))`,
    `create table reservations (campaign text, round integer, slot integer, proposer integer not null,
       usd double precision not null, primary key (campaign, round, slot))`,
    `create table replies (campaign text, round integer, slot integer, proposer integer not null, parent text not null,
       cut integer not null, status text, sent_back integer not null default 0, candidate text, reason text,
       text text not null, primary key (campaign, round, slot))`,
    `create index replies_by_status on replies (campaign, status, round, slot, sent_back, proposer)`,
    `create table feedback (campaign text, round integer, parent text, text text not null,
       primary key (campaign, round, parent))`,
    `create table builds (toolchain text, id text, status text not null, reason text, object ${bytes},
       primary key (toolchain, id))`,
    `create table candidates (campaign text, id text, round integer not null, slot integer not null,
       derived integer not null default 0, estimate double precision, confirmed double precision,
       standing double precision, domains text, reported text, worths text, failure text, patch text not null,
       primary key (campaign, id))`,
    `create index candidates_by_slot on candidates (campaign, round, slot, derived)`,
    `create index candidates_by_rank on candidates (campaign, standing)`,
    `create table settings (campaign text, position integer, id text not null, label text not null, patch text not null,
       primary key (campaign, position))`,
    `create table ratings (campaign text, proposer integer, pair integer, first text not null, second text not null,
       rating integer, primary key (campaign, proposer, pair))`,
    `create table measurements (subject text, trial text, link text, status text not null, reason text,
       throughput_kbps double precision not null, latency_ms double precision, loss_rate double precision,
       link_use double precision, queue_delay_p95_ms double precision, cubic_harm double precision,
       packets double precision not null, primary key (subject, trial, link))`,
    `create table tasks (campaign text, phase text, subject text, replicate integer, part integer, series integer,
       position integer not null, evaluations integer not null, done integer not null, result text,
       primary key (campaign, phase, subject, replicate, part, series))`,
    `create index tasks_by_state on tasks (campaign, done, phase, position, evaluations)`,
  ],
];

async function storedVersion(db: Database, dialect: Dialect): Promise<number> {
  const query =
    dialect === 'sqlite'
      ? sql`select 1 from sqlite_master where name = 'meta'`
      : sql`select 1 where to_regclass('meta') is not null`;
  if ((await query.execute(db)).rows.length === 0) return 0;
  const version = (await db.selectFrom('meta').select('version').executeTakeFirst())?.version ?? 0;
  if (version <= migrations.length) return version;
  throw new UserError(
    `The store has format ${version}, and this ccforge knows up to ${migrations.length}. ` +
      'It was left untouched. Upgrade ccforge to open it.',
  );
}

/** Brings the store up to date in one transaction, and returns its id. */
export async function migrate(db: Database, dialect: Dialect): Promise<string> {
  if ((await storedVersion(db, dialect)) < migrations.length) {
    await db.transaction().execute(async (change) => {
      // Either statement makes a second process that starts at the same moment wait here.
      if (dialect === 'postgres') await sql`select pg_advisory_xact_lock(hashtext('ccforge'))`.execute(change);
      else await sql`pragma user_version = ${sql.lit(migrations.length)}`.execute(change);
      const version = await storedVersion(change, dialect);
      if (version === 0) {
        await sql`create table meta (id text not null, version integer not null)`.execute(change);
        await change
          .insertInto('meta')
          .values({ id: randomBytes(4).toString('hex'), version })
          .execute();
      }
      const statements = migrations.slice(version).flatMap((step) => step(dialect === 'sqlite' ? 'blob' : 'bytea'));
      for (const statement of statements) await sql.raw(statement).execute(change);
      await change.updateTable('meta').set({ version: migrations.length }).execute();
    });
  }
  return (await db.selectFrom('meta').select('id').executeTakeFirstOrThrow()).id;
}
