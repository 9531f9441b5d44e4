import { type Migration, runStatements } from './migration.ts';

/** A proposer may measure its ideas before it replies. */
export const conversations: Migration = (change) =>
  runStatements(change, [
    `create table conversations (campaign text, round integer, slot integer, proposer integer not null,
       parent text not null, ending text, note text, gain double precision, closed_ms double precision,
       reply_call integer, stood_in integer, prompt text not null, primary key (campaign, round, slot))`,
    `create table turns (campaign text, round integer, slot integer, turn integer, flaw text, text text not null,
       left_patch text, message text, primary key (campaign, round, slot, turn))`,
    `create table calls (campaign text, round integer, slot integer, number integer, turn integer not null,
       call_id text, over_time text, version text, gain double precision, answer text, patch text not null,
       primary key (campaign, round, slot, number))`,
  ]);
