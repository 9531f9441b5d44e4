import { rulingOut } from '../campaign/requirements.ts';
import { extraRunConditions, rivalIds, verifyStockReplicates } from '../campaign/setup.ts';
import { type Phase, scrutinyPhases, type Task } from '../campaign/work.ts';
import { seededRandom, shuffled } from '../statistics/random.ts';
import { type Campaign, controlsOf, updateCampaign } from '../store/campaigns.ts';
import { contendersOf } from '../store/candidates.ts';
import { closedRounds } from '../store/rounds.ts';
import { proposersOf } from '../store/spending.ts';
import type { Database } from '../store/tables.ts';
import { addTasks, dropUnfinishedVerifications, tasksOf } from '../store/tasks.ts';
import { verifyConditions } from './scope.ts';

/** A campaign that goes on after its end has more replies or rounds, and so verifies afresh. */
export async function seriesOf(db: Database, { name }: Campaign): Promise<number> {
  return (await proposersOf(db, name)).reduce(
    (sum, { replies }) => sum + replies,
    (await closedRounds(db, name)).length,
  );
}

/** Domains take turns and traces stay whole, so that a verification which runs out of time is still a fair sample. */
function conditionOrder(campaign: Campaign): number[] {
  const conditions = verifyConditions(campaign);
  const traceOf = (index: number): string => `${conditions[index]?.domain}/${conditions[index]?.trace}`;
  const random = seededRandom(campaign.config.seed, 'verify order');
  const places = new Map<string, number>();
  for (const domain of new Set(conditions.map((condition) => condition.domain))) {
    const traces = [
      ...new Set(conditions.flatMap((condition, index) => (condition.domain === domain ? traceOf(index) : []))),
    ];
    shuffled(traces, random).forEach((trace, rank) => places.set(trace, (rank + random()) / traces.length));
  }
  return [...conditions.keys()].sort((a, b) => (places.get(traceOf(a)) ?? 0) - (places.get(traceOf(b)) ?? 0));
}

/** Those that a verification has queued. Stock is the only other controller that runs for long. */
export async function finalistsOf(db: Database, campaign: Campaign, series: number): Promise<string[]> {
  const tasks = await tasksOf(db, campaign.name, ['long'], series);
  return [...new Set(tasks.map(({ subject }) => subject))].filter((id) => id !== controlsOf(campaign).stockId);
}

export async function queueVerification(db: Database, campaign: Campaign): Promise<void> {
  const { name, config } = campaign;
  const series = await seriesOf(db, campaign);
  const finalists = (await contendersOf(db, name))
    .filter(({ standing, breaches }) => standing !== null && rulingOut(breaches).length === 0)
    .slice(0, config.verify.finalists)
    .map(({ id }) => id);
  const begun = await finalistsOf(db, campaign, series);
  if (begun.length === 0) await dropUnfinishedVerifications(db, name);
  if (finalists.length === 0) return;
  await updateCampaign(db, name, { progress: 'verify' });
  const task = (phase: Phase, subject: string, part: number, replicate = 0): Task => {
    return { campaign: name, phase, subject, replicate, part, series };
  };
  const scrutiny = (ids: string[]): Task[] =>
    scrutinyPhases.flatMap((phase) => ids.map((subject) => task(phase, subject, 0)));
  // One that the first release began has no scrutiny queued. One that it concluded stays as it is.
  if (begun.length > 0) return addTasks(db, campaign.verification ? [] : scrutiny(begun));

  const { stockId } = controlsOf(campaign);
  const tuned = campaign.tuning?.best ? [campaign.tuning.best.id] : [];
  const random = seededRandom(config.seed, 'verify', series);
  const order = conditionOrder(campaign);
  // Every third of the first conditions: they are the surest to be reached, and the queue sizes alternate.
  const extraRunParts = new Set(order.filter((_, place) => place % 3 === 0).slice(0, extraRunConditions));
  const comparison = (part: number): Task[] => [
    ...[...new Set([...finalists, ...rivalIds(controlsOf(campaign)), ...tuned])].map((subject) =>
      task('verify', subject, part),
    ),
    ...Array.from({ length: verifyStockReplicates }, (_, replicate) => task('verify', stockId, part, replicate)),
  ];
  const extraRuns = (part: number): Task[] =>
    [...finalists, stockId].flatMap((subject) =>
      (['versus-cubic', 'versus-self', 'long'] as const).map((phase) => task(phase, subject, part)),
    );
  await updateCampaign(db, name, { verifySpentMs: 0 });
  await addTasks(db, [
    ...order.flatMap((part) =>
      shuffled([...comparison(part), ...(extraRunParts.has(part) ? extraRuns(part) : [])], random),
    ),
    ...scrutiny(finalists),
  ]);
}
