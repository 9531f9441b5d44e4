import { parse } from 'node:path';
import pLimit from 'p-limit';
import type { BackendName, CampaignConfig } from '../campaign/schema.ts';
import { isControlName } from '../campaign/source.ts';
import { CandidateBuilder, type Checked, readPatch } from '../candidates/builder.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import { msquicLabel, toolchain } from '../emulator/toolchain/identity.ts';
import { controllerOf, type Scenario } from '../scenarios/scenario.ts';
import { requireEmulable } from './backends/backend.ts';
import { backends } from './backends/index.ts';
import type { Evaluation } from './evaluation.ts';
import { Evaluator } from './evaluator.ts';
import type { RecordedOutcome } from './outcome.ts';
import type { Binaries } from './runs.ts';

/** A control's name, the path of a file, or a file's text in any form of a reply. */
export type Patch = string | { name: string; text: string };

export interface MeasuringSettings extends Pick<CampaignConfig, 'target' | 'seed'> {
  backend: BackendName;
  jobs?: number;
}

export interface Listeners extends Pick<Evaluation, 'onProgress' | 'signal'> {
  /** Gets warnings about the traces, and a line when a slow download or build begins. */
  notify: Notify;
}

export interface PatchOutcomes {
  name: string;
  built: Checked;
  /** Which MsQuic it was measured in. */
  msquic: string;
  /** One for each experiment; none if it was not built. */
  outcomes: RecordedOutcome[];
  /** All that it was measured with, so that a run can be taken again. */
  evaluation: Evaluation;
}

/** Every file is read before anything is compiled, so that a wrong path shows at once. */
export function buildAll(builder: CandidateBuilder, patches: Patch[]): Promise<Checked[]> {
  const cores = pLimit(usableCores());
  const builds = patches.map((patch): (() => Promise<Checked>) => {
    if (isControlName(patch)) return () => builder.control(patch);
    const { name, text } = typeof patch === 'string' ? { name: patch, text: readPatch(patch) } : patch;
    return () => builder.reply(text, name);
  });
  return Promise.all(builds.map((build) => cores(build)));
}

/** The controllers that the scenarios' flows name. */
export async function buildControls(builder: CandidateBuilder, uses: { scenario: Scenario }[]): Promise<Binaries> {
  const controls: Binaries = {};
  for (const name of new Set(uses.flatMap(({ scenario }) => scenario.flows.map(controllerOf)))) {
    if (name !== 'candidate') controls[name] = (await builder.control(name)).binary;
  }
  return controls;
}

export function patchName(patch: Patch): string {
  return typeof patch === 'string' ? parse(patch).name : patch.name;
}

/** Builds and measures patches outside a campaign. It yields each in turn, while the later ones are being measured. */
export async function* outcomesOfPatches(
  patches: Patch[],
  { experiments, schedules }: Pick<Evaluation, 'experiments' | 'schedules'>,
  { target, seed, jobs, backend: backendName }: MeasuringSettings,
  { notify, onProgress, signal }: Listeners,
): AsyncGenerator<PatchOutcomes> {
  const backend = backends[backendName];
  requireEmulable(backend, experiments);
  const builder = new CandidateBuilder(notify, target);
  const built = await buildAll(builder, patches);
  const controls = await buildControls(
    builder,
    experiments.flatMap(({ runs }) => runs),
  );
  await backend.prepare(notify);
  const msquic = msquicLabel(await toolchain(notify));

  const evaluation = { backend, experiments, schedules, controls, seed };
  const measuring = new Evaluator({ notify, jobs }).evaluateEach(
    built.filter((checked) => checked.status === 'ok'),
    { ...evaluation, onProgress, signal },
  );
  try {
    for (const [place, patch] of patches.entries()) {
      const [name, checked] = [patchName(patch), built[place]!];
      yield {
        name,
        built: checked,
        msquic,
        evaluation,
        outcomes: checked.status === 'ok' ? (await measuring.next()).value : [],
      };
    }
  } finally {
    await measuring.return(undefined);
  }
}
