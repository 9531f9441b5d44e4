import type { Outcome } from '../campaign/outcome.ts';
import type { Finalist, LinkEffects, Verification } from '../campaign/progress.ts';
import { describeLimit, limitsOf } from '../campaign/requirements.ts';
import { scrutinyPhases, type TaskResult, verifyPhases } from '../campaign/work.ts';
import { judgeLimit, limitBreaches } from '../evaluation/limits.ts';
import { minClusters } from '../statistics/interval.ts';
import { meanOf } from '../statistics/mean.ts';
import { type Campaign, controlsOf, updateCampaign, withLockedCampaign } from '../store/campaigns.ts';
import { getCandidate } from '../store/candidates.ts';
import type { Database } from '../store/tables.ts';
import { tasksOf } from '../store/tasks.ts';
import { verifyConditions } from './scope.ts';
import { compare } from './compare.ts';
import { verifyStockReplicates } from '../campaign/setup.ts';
import { kindsOf } from '../campaign/condition-kinds.ts';
import { finalistsOf, seriesOf } from './finalists.ts';
import { searchEnd } from './next-step.ts';
import { limitCases } from './requirements/limit-cases.ts';
import { changeOf, controlOn, measuredOn, utilitiesOf, baselineOf } from './scores.ts';

interface TaskRun extends TaskResult {
  phase: string;
  subject: string;
  part: number;
}

const reliableRecordings = 20;

function effectsOf(
  subject: string,
  stockId: string,
  measured: (Outcome | undefined)[],
  taskRuns: TaskRun[],
): LinkEffects {
  const runs = (phase: string, of = subject): TaskRun[] =>
    taskRuns.filter((run) => run.phase === phase && run.subject === of);
  const stockLong = new Map(runs('long', stockId).map(({ part, throughputKbps }) => [part, throughputKbps]));
  const firstShare = meanOf(runs('versus-self').map(({ share }) => share));
  return {
    lossRate: meanOf(measured.map((measurement) => measurement?.lossRate)),
    linkUse: meanOf(measured.map((measurement) => measurement?.linkUse)),
    queueDelayP95Ms: meanOf(measured.map((measurement) => measurement?.queueDelayP95Ms)),
    shareAgainstCubic: meanOf(runs('versus-cubic').map(({ share }) => share)),
    latecomerShare: firstShare === null ? null : 1 - firstShare,
    longThroughputChange: meanOf(
      runs('long').map(({ part, throughputKbps }) => changeOf(throughputKbps, stockLong.get(part))),
    ),
  };
}

function notesOf(campaign: Campaign, taskRuns: TaskRun[], finalists: Finalist[]): string[] {
  const skipped = (why: TaskResult['skipped']): number => taskRuns.filter((run) => run.skipped === why).length;
  const total = `of ${taskRuns.length} measurements`;
  const fewest = (what: 'traces' | 'recordings'): number =>
    Math.min(...finalists.map(({ againstStock }) => againstStock?.[what] ?? 0));
  const [traces, recordings] = [fewest('traces'), fewest('recordings')];
  const kinds = kindsOf(verifyConditions(campaign));
  const windows = `The ${traces} ${kinds} ${kinds === 'traces' ? 'are windows of' : 'come from'} ${recordings === 1 ? 'one recording' : `${recordings} recordings`}`;
  const hasIntervals = finalists.every(({ againstStock }) => typeof againstStock?.low === 'number');
  const notes: [boolean, string][] = [
    [
      campaign.heldOut.length === 0,
      `No trace was held out, so the finalists were verified on ${kinds} that the search saw.`,
    ],
    [skipped('time') > 0, `${skipped('time')} ${total} did not fit in verify.minutes.`],
    [skipped('disturbed') > 0, `${skipped('disturbed')} ${total} were given up, as the host kept disturbing them.`],
    [!hasIntervals && recordings === traces, `Too few ${kinds} were measured for an interval.`],
    [
      !hasIntervals && recordings < traces,
      `${windows}, too few for an interval, which needs ${minClusters}. Add traces of other recordings.`,
    ],
    [
      hasIntervals && recordings < reliableRecordings,
      `The intervals rest on ${recordings} ${recordings < traces ? 'recordings' : kinds}, too few to show losses on rare kinds of link.`,
    ],
  ];
  return notes.filter(([applies]) => applies).map(([, note]) => note);
}

export async function concludeVerification(db: Database, campaign: Campaign): Promise<void> {
  const { name } = campaign;
  const series = await seriesOf(db, campaign);
  const tasks = await tasksOf(db, name, [...verifyPhases], series);
  if (tasks.length === 0) return;
  const taskRuns = tasks.map((task): TaskRun => ({ ...task, ...task.result }));
  const { stockId, cubicId, repairedId } = controlsOf(campaign);
  const baseline = await baselineOf(
    db,
    { campaign, phase: 'verify', series, conditions: verifyConditions(campaign) },
    verifyStockReplicates,
  );
  const [stock, cubic] = [await controlOn(db, baseline, stockId), await controlOn(db, baseline, cubicId)];
  const tunedId = campaign.tuning?.best?.id;
  const tuned = tunedId === undefined ? [] : await controlOn(db, baseline, tunedId);
  const repaired = repairedId === undefined ? [] : await controlOn(db, baseline, repairedId);
  const audits = new Map((await tasksOf(db, name, ['audit'])).map(({ subject, result }) => [subject, result]));

  const ids = await finalistsOf(db, campaign, series);
  const scrutiny = await tasksOf(db, name, [...scrutinyPhases], series);
  const candidates = await Promise.all(ids.map((id) => getCandidate(db, name, id)));
  candidates.sort((a, b) => (b.standing ?? 0) - (a.standing ?? 0) || a.round - b.round || a.slot - b.slot);
  const finalists: Finalist[] = [];
  const unchecked = new Set<string>();
  for (const { id, failure } of candidates) {
    const measured = await measuredOn(db, baseline, id);
    const own = utilitiesOf(baseline, measured);
    // Utility is measured from stock, so stock's own is 0.
    const againstStock = compare(
      baseline,
      own,
      own.map(() => 0),
      ids.length,
    );
    const againstTuned = compare(baseline, own, utilitiesOf(baseline, tuned), ids.length);
    const againstCubic = compare(baseline, own, utilitiesOf(baseline, cubic), ids.length);
    const found: TaskResult = Object.assign({}, ...scrutiny.map(({ subject, result }) => subject === id && result));
    const onHeldOut = limitCases(baseline, await controlOn(db, baseline, id));
    const breaches = [...limitBreaches(limitsOf(campaign.config), onHeldOut), ...(found.breaches ?? [])];
    for (const limit of limitsOf(campaign.config))
      if (!judgeLimit(limit, onHeldOut)) unchecked.add(describeLimit(limit));
    const confirmed = againstStock?.verdict === 'better' && failure === null && breaches.length === 0;
    const effects = effectsOf(id, stockId, measured, taskRuns);
    finalists.push({
      id,
      confirmed,
      againstStock,
      againstTuned,
      againstCubic,
      ...(repairedId && { againstRepaired: compare(baseline, own, utilitiesOf(baseline, repaired), ids.length) }),
      ...effects,
      failure,
      warnings: audits.get(id)?.warnings ?? [],
      ...(found.suite && { ...found, breaches }),
    });
  }
  const verification: Verification = {
    backend: campaign.config.verify.backend,
    winner: finalists.find(({ confirmed }) => confirmed)?.id ?? null,
    finalists,
    stock: effectsOf(stockId, stockId, stock, taskRuns),
    tuned: tunedId === undefined ? null : effectsOf(tunedId, stockId, tuned, taskRuns),
    cubic: effectsOf(cubicId, stockId, cubic, taskRuns),
    ...(repairedId && { repaired: effectsOf(repairedId, stockId, repaired, taskRuns) }),
    notes: [
      ...notesOf(campaign, taskRuns, finalists),
      ...[...unchecked].map(
        (limit) => `A limit was checked only in the search, for want of held-out measurements: ${limit}.`,
      ),
    ],
  };
  await withLockedCampaign(db, name, async (change, latest) => {
    // The search may have been reopened meanwhile, and these verdicts would then name the wrong winner.
    if (await searchEnd(change, latest)) await updateCampaign(change, name, { verification });
  });
}
