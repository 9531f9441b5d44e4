import { isDeepStrictEqual } from 'node:util';
import { ran } from '../../campaign/outcome.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { parseScenarios } from '../../scenarios/file/read.ts';
import type { WrittenScenario } from '../../scenarios/file/schema.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { backends } from '../backends/index.ts';
import type { Controller } from '../evaluation.ts';
import { Evaluator } from '../evaluator.ts';
import type { RecordedOutcome } from '../outcome.ts';

const bulk = { workload: 'bulk' } as const;

/** Between them they reach each state of a controller, and windows from one packet to thousands. */
const variedScenarios: WrittenScenario[] = [
  { name: 'shallow', seconds: 12, rttMs: 60, down: { mbps: 8, queueBdp: 0.5 }, flows: [bulk] },
  {
    name: 'deep-with-outage',
    seconds: 45,
    rttMs: 100,
    down: { mbps: 1.5, queueBdp: 8, outages: [{ atS: 6, forS: 3 }] },
    flows: [bulk],
  },
  { name: 'fast', seconds: 1, rttMs: 16, down: { mbps: 400, queueBdp: 2 }, flows: [bulk] },
  {
    name: 'lossy',
    seconds: 10,
    rttMs: 40,
    rttSteps: [{ atS: 5, rttMs: 120 }],
    down: { mbps: 5, queueBdp: 2, randomLoss: 0.02, jitterMs: 5, reorder: { share: 0.01, delayMs: 20 } },
    flows: [bulk],
  },
  {
    name: 'shared-with-marks',
    seconds: 8,
    rttMs: 20,
    down: { mbps: 10, queueBdp: 10, aqm: 'codel', ecn: true },
    flows: [bulk, { ...bulk, startS: 2 }],
  },
  {
    name: 'often-idle',
    seconds: 15,
    rttMs: 50,
    down: { mbps: 12, queueBdp: 1, lumpMs: 8 },
    flows: [
      { workload: 'requests', responseBytes: 600_000, everyS: 3 },
      { workload: 'requests', responseBytes: 30_000, freshConnections: true, everyS: 1 },
    ],
  },
];

/** Compares all that two controllers' runs give, and their course step by step. Each source is run once. */
export function recordComparer(notify: Notify): (a: Controller, b: Controller) => Promise<boolean> {
  const records = new Map<string, RecordedOutcome[]>();
  const recordsOf = async (controller: Controller): Promise<RecordedOutcome[]> => {
    const known = records.get(controller.sourceHash);
    if (known) return known;
    const { scenarios, schedules } = parseScenarios(variedScenarios, '.', notify);
    const experiments = scenarios.map((named) => scenarioExperiment(named, 0));
    const evaluation = { backend: backends.virtual, experiments, schedules, seed: 1, recorded: true };
    const outcomes = await new Evaluator({ notify }).evaluate(controller, evaluation);
    if (!outcomes.some(ran)) throw new UserError(`The patch gives no records to compare: ${outcomes[0]!.reason}.`);
    records.set(controller.sourceHash, outcomes);
    return outcomes;
  };
  return async (a, b) => isDeepStrictEqual(await recordsOf(a), await recordsOf(b));
}
