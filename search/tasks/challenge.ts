import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Schedule } from '../../campaign/measurement.ts';
import type { Find } from '../../campaign/requirements.ts';
import type { Task } from '../../campaign/work.ts';
import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';
import { challengeControllers } from '../../evaluation/challenge/challenge-controllers.ts';
import type { Counterexample } from '../../evaluation/challenge/counterexample.ts';
import { describeCounterexample } from '../../evaluation/challenge/describe.ts';
import { parseSpace } from '../../evaluation/challenge/space/read-space.ts';
import { defaultMargins } from '../../evaluation/compare/margins.ts';
import { parseScenarios } from '../../scenarios/file/read.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { addSchedules } from '../../store/inputs.ts';
import { trialOf } from '../trial.ts';
import { againstStock, faultIn, type Judgement, type Judging } from './against-stock.ts';

/** Reads them as they would be read from a file, so that `compare` on that file meets the very same scenarios. */
async function resolved(
  candidate: string,
  found: Counterexample[],
): Promise<{ finds: Find[]; schedules: Map<string, Schedule> }> {
  if (found.length === 0) return { finds: [], schedules: new Map() };
  const folder = await scratchFolder();
  try {
    for (const [name, text] of found.flatMap(({ traces }) => Object.entries(traces)))
      await writeFile(join(folder, name), text);
    const list = found.map(({ name, scenario }) => ({ name, ...scenario }));
    const { scenarios, schedules } = parseScenarios(list, folder, () => undefined);
    const finds = found.map((each, index) => {
      const findings = describeCounterexample({ ...each, shrunk: true }, 'stock');
      return { ...scenarios[index]!, candidate, findings, written: each.scenario, traces: each.traces };
    });
    return { finds, schedules };
  } finally {
    await removeFolder(folder);
  }
}

/** Seeks counterexamples to a candidate. Its work is counted in packets, so the finds follow from the seed. */
export async function challengeCandidate(judging: Judging, campaign: Campaign, task: Task): Promise<Judgement> {
  const { evaluator, builds, signal } = judging;
  const { contestants } = await againstStock(judging, campaign, task);
  const controls = {
    stock: contestants.baseline.binary,
    cubic: await builds.binary(campaign, controlsOf(campaign).cubicId),
  };
  const { counterexamples, tried, suspects } = await challengeControllers(evaluator, {
    ...{ ...contestants, controls, signal, margins: defaultMargins },
    space: parseSpace(campaign.challengeBounds ?? {}),
    seed: trialOf(campaign, task).seed,
    work: campaign.config.challenge.work,
  });
  // A challenge that is cut short gives what it has, which is not what the seed would.
  signal.throwIfAborted();
  const { finds, schedules } = await resolved(task.subject, counterexamples);
  // In the search, such a find becomes a requirement, so that the leader can still be mended.
  const failure = task.phase === 'last-challenge' ? faultIn(counterexamples) : undefined;
  return {
    failure,
    result: { challenge: { tried, suspects, finds } },
    evaluations: 0,
    save: (change) => addSchedules(change, schedules),
  };
}
