import { sql } from '../kysely.ts';
import { type Migration, runStatements } from './migration.ts';

interface Prices {
  usdPerMillionTokens?: { input: number; output: number };
  usdPerReply?: number;
}

interface Row {
  campaign: string;
  proposer: number;
  replies: number;
  inputTokens: number;
  outputTokens: number;
  usd: number;
  setup: string;
}

/** Format 1 has one sum. What the stored replies cost at the stored prices was spent, and the rest may have been. */
function spentUsdOf({ proposer, replies, inputTokens, outputTokens, usd, setup }: Row): number {
  const { config } = JSON.parse(setup) as { config: { proposers: Prices[]; judge?: Prices } };
  const { usdPerMillionTokens: prices, usdPerReply } = (proposer < 0 ? config.judge : config.proposers[proposer]) ?? {};
  const byTokens = prices && (inputTokens * prices.input + outputTokens * prices.output) / 1e6;
  const spentUsd = byTokens ?? (usdPerReply === undefined ? usd : replies * usdPerReply);
  // A sum of many charges differs from their product in its last digits.
  return spentUsd > usd * (1 - 1e-9) ? usd : spentUsd;
}

/** Sets spent money apart, counts fruitless requests, and gives each request a reservation of its own. */
export const books: Migration = async (change) => {
  await runStatements(change, [
    ...['spent_usd', 'wasted_input_tokens', 'wasted_output_tokens'].map(
      (column) => `alter table proposers add column ${column} double precision not null default 0`,
    ),
    `alter table proposers add column answers integer not null default 0`,
    `alter table proposers add column fruitless_streak integer not null default 0`,
    `update proposers set answers = replies - (select count(*) from replies r
       where r.campaign = proposers.campaign and r.proposer = proposers.proposer and r.cut = 1)`,
    // A repair of an empty reply that is still to be bought never will be.
    `update replies set status = 'unparsed', sent_back = 0, reason = 'the reply was cut off at its limit of length'
       where cut = 1 and trim(text) = '' and not exists (select 1 from replies repair join rounds
         on rounds.campaign = repair.campaign and rounds.round = repair.round where repair.campaign = replies.campaign
         and repair.round = replies.round and repair.slot = replies.slot + rounds.slots)`,
  ]);
  const { rows } = await sql<Row>`select proposers.*, setup from proposers join campaigns on name = campaign`.execute(
    change,
  );
  for (const row of rows) {
    await sql`update proposers set spent_usd = ${spentUsdOf(row)}
      where campaign = ${row.campaign} and proposer = ${row.proposer}`.execute(change);
  }
  await runStatements(change, [
    `update proposers set usd = usd + coalesce((select sum(r.usd) from reservations r
       where r.campaign = proposers.campaign and r.proposer = proposers.proposer), 0)`,
    `drop table reservations`,
    `create table reservations (id text primary key, campaign text not null, proposer integer not null,
       usd double precision not null, renewed_ms double precision not null)`,
  ]);
};
