import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { metricNames } from '../../campaign/outcome.ts';
import { UserError } from '../../campaign/user-error.ts';
import { type Built, CandidateBuilder } from '../../candidates/builder.ts';
import { cacheFolder, type Notify } from '../../emulator/toolchain/cache.ts';
import { usableCores } from '../../emulator/toolchain/cores.ts';
import { measurementVersion, msquicLabel, toolchain } from '../../emulator/toolchain/identity.ts';
import type { ScenarioSet } from '../../scenarios/scenario.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { sanitize } from '../audit.ts';
import { requireEmulable } from '../backends/backend.ts';
import { backends } from '../backends/index.ts';
import type { RunSettings } from '../evaluation.ts';
import { Evaluator } from '../evaluator.ts';
import { buildAll, buildControls, type MeasuringSettings, type Patch, patchName } from '../patch-outcomes.ts';
import type { Binaries } from '../runs.ts';
import { flowMetrics, linkMetrics } from '../scenario-metrics.ts';
import { BaselineCache } from './baseline-cache.ts';
import { compareControllers, type CompareSettings } from './compare-controllers.ts';
import type { Comparison, PatchComparison } from './comparison.ts';
import { compareWithLimit } from './limit-comparisons.ts';
import { defaultUtilityMargin } from './margins.ts';
import { compareByObjective, measureOnConditions, type Objective, type ObjectiveSettings } from './objective.ts';
import { type Sanitizing, underSanitizers } from './sanitizers.ts';
import { verdictOn, withLimits, withObjective } from './verdict.ts';

/** What two patches are compared on. The objective's conditions take their traces from the same schedules. */
export interface Ground extends ScenarioSet {
  objective?: Objective;
}

export interface PatchCompareSettings
  extends MeasuringSettings, Pick<CompareSettings, 'margins' | 'maxRuns' | 'comparisons' | 'signal'> {
  utilityMargin?: number;
  notify: Notify;
  onProgress?(text: string): void;
}

/** A comparison, and all that it was measured with, so that a run can be taken again. */
export interface Compared {
  comparison: PatchComparison;
  candidate: Built;
  baseline: Built;
  settings: RunSettings;
}

export async function buildBoth(builder: CandidateBuilder, patches: [Patch, Patch]): Promise<[Built, Built]> {
  const built = (await buildAll(builder, patches)).map((checked, place) => {
    if (checked.status === 'ok') return checked;
    throw new UserError(
      `${patchName(patches[place]!)} cannot be judged, as it is ${checked.status}. ${checked.reason}`,
    );
  });
  return built as [Built, Built];
}

async function openCache(
  { sourceHash }: Built,
  controls: Binaries,
  { seed, notify }: PatchCompareSettings,
): Promise<BaselineCache> {
  const { buildId } = await toolchain(notify);
  const figures = [metricNames, Object.keys(linkMetrics), Object.keys(flowMetrics)];
  const rivals = Object.entries(controls).map(([name, binary]) => [
    name,
    createHash('sha256').update(binary).digest('hex'),
  ]);
  const context = { buildId, measurementVersion, figures, rivals, seed };
  return BaselineCache.open(join(cacheFolder(), 'outcomes'), sourceHash, context);
}

async function sanitizing(
  { scenarios }: Comparison,
  { candidate, stock }: Record<'candidate' | 'stock', Built>,
  { schedules, controls, backend }: RunSettings,
  { seed, notify, signal, jobs = usableCores(), onProgress }: PatchCompareSettings,
): Promise<Sanitizing> {
  const isWanted = !backend.realTime && candidate.sourceHash !== stock.sourceHash && scenarios.length > 0;
  if (!isWanted) return { scenarios, sanitized: 0, warnings: [] };
  onProgress?.('running under the sanitizers');
  const sanitized = await sanitize(stock.source, candidate.source, notify);
  if (typeof sanitized === 'string') throw new UserError(`The candidate cannot be judged, as ${sanitized}`);
  return underSanitizers(sanitized, scenarios, { schedules, controls, seed, notify, signal, jobs });
}

async function judgedOnConditions(
  evaluator: Evaluator,
  controllers: Record<'candidate' | 'baseline' | 'stock', Built>,
  aim: Objective | undefined,
  settings: ObjectiveSettings,
): Promise<Pick<PatchComparison, 'objective' | 'limits'>> {
  if (!aim) return { objective: null };
  const taken = await measureOnConditions(evaluator, controllers, aim, settings);
  return {
    objective: await compareByObjective(evaluator, controllers, { ...aim, ...taken }, settings),
    limits: aim.limits?.map((limit) => compareWithLimit(limit, taken)),
  };
}

/** What `compare` does. */
export async function comparePatchesOn(
  patches: [candidate: Patch, baseline: Patch],
  ground: Ground,
  given: PatchCompareSettings,
): Promise<Compared> {
  const { notify, onProgress, signal, seed, jobs, comparisons = 1 } = given;
  const { scenarios, schedules } = ground;
  const backend = backends[given.backend];
  requireEmulable(
    backend,
    scenarios.map((named) => scenarioExperiment(named, 0)),
  );
  const builder = new CandidateBuilder(notify, given.target);
  const [candidate, baseline] = await buildBoth(builder, patches);
  const [stock, cubic] = [await builder.control('stock'), await builder.control('cubic')];
  const controls = { stock: stock.binary, cubic: cubic.binary, ...(await buildControls(builder, scenarios)) };
  await backend.prepare(notify);

  const evaluator = new Evaluator({ notify, jobs });
  const cache = backend.realTime ? undefined : await openCache(baseline, controls, given);
  const settings = { backend, schedules, controls, seed };
  const judged = await compareControllers(evaluator, { candidate, baseline }, ground, {
    ...given,
    controls,
    cache,
    onProgress: (measured, of, look) => onProgress?.(`look ${look}: measured ${measured} of ${of}`),
  });
  const { objective, limits } = await judgedOnConditions(evaluator, { candidate, baseline, stock }, ground.objective, {
    ...settings,
    cache,
    signal,
    comparisons,
    margin: given.utilityMargin ?? defaultUtilityMargin,
    onProgress: (measured, of) => onProgress?.(`the objective: measured ${measured} of ${of}`),
  });
  await cache?.save().catch((error: Error) => notify(`The baseline's results could not be kept: ${error.message}`));
  if (ground.objective && !objective && !limits?.some(({ met }) => met !== null))
    throw new UserError('There is no utility to compare, as stock ran on none of the conditions that have a weight.');

  const { scenarios: audited, ...sanitizers } = await sanitizing(judged, { candidate, stock }, settings, given);
  const msquic = msquicLabel(await toolchain(notify));
  const names = { candidate: patchName(patches[0]), baseline: patchName(patches[1]) };
  const verdict = withLimits(withObjective(verdictOn(audited), objective ?? undefined), limits);
  const comparison = { ...names, ...judged, ...verdict, ...sanitizers, msquic, objective, ...(limits && { limits }) };
  return { comparison, candidate, baseline, settings };
}
