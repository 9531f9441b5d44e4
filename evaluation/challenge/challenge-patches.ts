import { statSync } from 'node:fs';
import { UserError } from '../../campaign/user-error.ts';
import { CandidateBuilder } from '../../candidates/builder.ts';
import { msquicLabel, toolchain } from '../../emulator/toolchain/identity.ts';
import { backends } from '../backends/index.ts';
import { buildBoth } from '../compare/compare-patches.ts';
import { Evaluator } from '../evaluator.ts';
import { type Listeners, type MeasuringSettings, type Patch, patchName } from '../patch-outcomes.ts';
import { type Challenge, challengeControllers, type ChallengeSettings } from './challenge-controllers.ts';
import type { Counterexample } from './counterexample.ts';
import { CounterexampleFile, writeChallenge } from './counterexample-file.ts';
import { parseSpace, readSpace } from './space/read-space.ts';
import type { Bounds } from './space/space.ts';

export interface PatchChallengeSettings
  extends
    Pick<ChallengeSettings, 'margins' | 'work' | 'signal' | 'onProgress'>,
    Omit<MeasuringSettings, 'backend'>,
    Pick<Listeners, 'notify'> {
  /** Defaults to `defaultMinutes`, unless there is `work`. */
  minutes?: number;
  /** When those began, on the clock of `performance.now`. Defaults to now. */
  startMs?: number;
  /** Or the path of a file that holds them. */
  space?: Bounds | string;
  /** The scenario file to write. It is brought up to date after each find. */
  output?: string;
}

/** What `challenge --json` prints. */
export interface PatchChallenge extends Challenge {
  candidate: string;
  baseline: string;
  /** Which MsQuic both ran in. */
  msquic: string;
}

export const defaultMinutes = 2;
/** Building counts toward the time up to this share of it. A machine's first build would otherwise take it all. */
const buildingShare = 0.5;
/** For stopping the emulators and writing the file. */
const closingMs = 1000;

function requireApart(output: string, inputs: unknown[]): void {
  const identityOf = (path: string): string | undefined => {
    const found = statSync(path, { throwIfNoEntry: false });
    return found && `${found.dev} ${found.ino}`;
  };
  const own = identityOf(output);
  if (own && inputs.some((input) => typeof input === 'string' && identityOf(input) === own)) {
    throw new UserError(
      `${output} is one of the inputs, and would be overwritten. Name another file for the scenarios.`,
    );
  }
}

/** What `challenge` does. */
export async function challengePatchesIn(
  patches: [candidate: Patch, baseline: Patch],
  { space: bounds = {}, output, onProgress, ...settings }: PatchChallengeSettings,
): Promise<PatchChallenge> {
  const { notify, target, jobs, seed, work, minutes = work === undefined ? defaultMinutes : undefined } = settings;
  const space = typeof bounds === 'string' ? readSpace(bounds) : parseSpace(bounds);
  const { startMs = performance.now() } = settings;
  const names = { candidate: patchName(patches[0]), baseline: patchName(patches[1]) };
  if (output !== undefined) requireApart(output, [...patches, bounds]);
  const file = output === undefined ? undefined : new CounterexampleFile(output);
  const write = (found: Counterexample[]): void => file && writeChallenge(file, { ...names, seed }, found);
  const builder = new CandidateBuilder(notify, target);
  const [candidate, baseline] = await buildBoth(builder, patches);
  const controls = { stock: (await builder.control('stock')).binary, cubic: (await builder.control('cubic')).binary };
  await backends.virtual.prepare(notify);

  const endOf = (limitMs: number): number =>
    Math.max(startMs, performance.now() - buildingShare * limitMs) + limitMs - Math.min(closingMs, limitMs / 10);
  const found = await challengeControllers(new Evaluator({ notify, jobs }), {
    ...{ ...settings, candidate, baseline, controls, space },
    deadlineMs: minutes === undefined ? undefined : endOf(60_000 * minutes),
    onProgress(progress) {
      if (progress.counterexamples.length > 0) write(progress.counterexamples);
      onProgress?.(progress);
    },
  });
  if (found.verdict !== null) write(found.counterexamples);
  return { ...names, msquic: msquicLabel(await toolchain(notify)), ...found };
}
