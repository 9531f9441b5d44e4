import { type Find, keptFinds } from '../campaign/requirements.ts';
import type { NamedScenario } from '../campaign/scenario.ts';
import type { TaskResult } from '../campaign/work.ts';
import type { Campaign } from './campaigns.ts';
import { fromJson } from './rows.ts';
import type { Database } from './tables.ts';

/** A counterexample that is a requirement from that round on. */
export interface KeptFind extends Find {
  round: number;
}

/** Each leader's worst, then each one's second worst, and so on, without those that are required already. */
function newOnes(byLeader: Find[][], required: NamedScenario[]): Find[] {
  const inTurns = byLeader
    .flatMap((finds) => finds.map((find, turn) => ({ find, turn })))
    .sort((a, b) => a.turn - b.turn);
  const seen = new Set(required.map(({ scenario }) => JSON.stringify(scenario)));
  return inTurns.flatMap(({ find }) => {
    const key = JSON.stringify(find.scenario);
    return seen.has(key) ? [] : (seen.add(key), find);
  });
}

/** A comparison tells scenarios apart by name, and the required suite may hold an earlier campaign's finds. */
function freeName(name: string, suite: NamedScenario[]): string {
  return suite.some((taken) => taken.name === name) ? freeName(`${name}-again`, suite) : name;
}

/** The counterexamples that have joined the requirements. The list only ever grows, by a whole round's at a time. */
export async function keptFindsOf(
  db: Database,
  { name: campaign, config, requiredSuite = [] }: Campaign,
): Promise<KeptFind[]> {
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
      [...requiredSuite, ...kept],
    ).slice(0, keptFinds(config));
    for (const [place, find] of finds.entries())
      kept.push({ ...find, name: freeName(`found-${round}.${place + 1}-${find.name}`, requiredSuite), round });
  }
  return kept;
}
