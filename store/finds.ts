import { type Find, keptFinds } from '../campaign/requirements.ts';
import type { TaskResult } from '../campaign/work.ts';
import type { Campaign } from './campaigns.ts';
import { fromJson } from './rows.ts';
import type { Database } from './tables.ts';

/** A counterexample that is a requirement from that round on. */
export interface KeptFind extends Find {
  round: number;
}

/** Each leader's worst, then each one's second worst, and so on, without those that are kept already. */
function newOnes(byLeader: Find[][], kept: Find[]): Find[] {
  const inTurns = byLeader
    .flatMap((finds) => finds.map((find, turn) => ({ find, turn })))
    .sort((a, b) => a.turn - b.turn);
  const seen = new Set(kept.map(({ scenario }) => JSON.stringify(scenario)));
  return inTurns.flatMap(({ find }) => {
    const key = JSON.stringify(find.scenario);
    return seen.has(key) ? [] : (seen.add(key), find);
  });
}

/** The counterexamples that have joined the requirements. The list only ever grows, by a whole round's at a time. */
export async function keptFindsOf(db: Database, { name: campaign, config }: Campaign): Promise<KeptFind[]> {
  if (keptFinds(config) === 0) return [];
  const tasks = await db
    .selectFrom('tasks')
    .select(['series', 'result'])
    .where((eb) => eb.and({ campaign, phase: 'challenge' }))
    .orderBy('series')
    .orderBy('part')
    .execute();
  const kept: KeptFind[] = [];
  for (const round of new Set(tasks.map(({ series }) => series))) {
    const results = tasks.filter(({ series }) => series === round).map(({ result }) => fromJson<TaskResult>(result));
    if (results.includes(null)) break;
    const finds = newOnes(
      results.map((result) => result!.challenge!.finds),
      kept,
    ).slice(0, keptFinds(config));
    kept.push(...finds.map((find, place) => ({ ...find, name: `found-${round}.${place + 1}-${find.name}`, round })));
  }
  return kept;
}
