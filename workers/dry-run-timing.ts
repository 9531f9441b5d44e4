import type { Schedule } from '../campaign/measurement.ts';
import { requiredSuites } from '../campaign/requirements.ts';
import type { NamedScenario } from '../campaign/scenario.ts';
import { loadOf } from '../campaign/setup.ts';
import type { Source } from '../campaign/source.ts';
import { sourceHash } from '../candidates/patch/hash.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { compile } from '../emulator/toolchain/compile.ts';
import { backends } from '../evaluation/backends/index.ts';
import { mostChances } from '../evaluation/capacity.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import type { Experiment } from '../scenarios/experiment.ts';
import { measurementOn } from '../scenarios/measurement.ts';
import { scenarioExperiment } from '../scenarios/scenario-experiment.ts';
import { readSuiteOrFile } from '../scenarios/suites.ts';
import type { Inputs } from '../store/inputs.ts';

export interface Timings {
  buildMs: number;
  conditionMs: number;
  /** One run of a scenario of `require.suite`, in the mean. */
  gateMs: number;
  /** One run of every scenario of `verify.suite`. */
  verifySuiteMs: number;
  /** How many scenarios of `require.suite` are among those. */
  verifiedGates: number;
}

/** A few scenarios take most of a suite's time, so the standard one is timed whole. */
const mostTimed = { conditions: 24, scenarios: 50 };

/** Spread evenly from the cheapest to the dearest, by the packets that their links can carry. */
function spread(experiments: Experiment[], schedules: Map<string, Schedule>, most: number): Experiment[] {
  const chancesIn = ({ runs }: Experiment): number =>
    runs.reduce(
      (sum, { scenario }) => sum + mostChances(schedules.get(scenario.down.trace)!, scenario.seconds * 1000),
      0,
    );
  const sorted = experiments
    .map((experiment) => ({ experiment, chances: chancesIn(experiment) }))
    .sort((a, b) => a.chances - b.chances);
  const length = Math.min(most, sorted.length);
  return Array.from({ length }, (_, rank) => sorted[Math.floor(((rank + 0.5) * sorted.length) / length)]!.experiment);
}

/** Times stock on this machine. */
export async function timeStock({ setup, ...inputs }: Inputs, stock: Source, notify: Notify): Promise<Timings> {
  await backends.virtual.prepare(notify);
  await compile(stock, notify);
  const startMs = performance.now();
  const built = await compile(stock, notify);
  if (built.status !== 'ok') throw new Error(`Stock does not build: ${built.reason}`);
  const buildMs = performance.now() - startMs;

  const { config, conditions, requiredSuite } = setup;
  const verified = config.verify.finalists > 0 ? readSuiteOrFile(config.verify.suite, () => undefined) : undefined;
  const schedules = new Map([...inputs.schedules, ...(verified?.schedules ?? [])]);
  const controller = { sourceHash: sourceHash(stock), binary: built.binary };
  // In a rival's place, stock takes about as long as that would.
  const controls = { stock: built.binary, cubic: built.binary, repaired: built.binary };
  async function meanMs(all: Experiment[], most: number): Promise<number> {
    const experiments = spread(all, schedules, most);
    const evaluation = { backend: backends.virtual, experiments, schedules, controls, seed: config.seed };
    const measuringMs = performance.now();
    await new Evaluator({ notify, jobs: 1 }).evaluate(controller, evaluation);
    return (performance.now() - measuringMs) / experiments.length;
  }
  const scenarioMs = (scenarios: NamedScenario[]): Promise<number> =>
    meanMs(
      scenarios.map((named) => scenarioExperiment(named, 0)),
      mostTimed.scenarios,
    );

  const measurements = conditions.map((condition) => measurementOn(condition, loadOf(config)));
  const conditionMs = await meanMs(measurements, mostTimed.conditions);
  const gateMs = requiredSuite ? await scenarioMs(requiredSuite) : conditionMs / measurements[0]!.runs.length;
  if (!verified) return { buildMs, conditionMs, gateMs, verifySuiteMs: 0, verifiedGates: 0 };
  const { length } = verified.scenarios;
  const verifiedGates = requiredSuites(config).includes(config.verify.suite) ? length : 0;
  const verifiedMs = verifiedGates === requiredSuite?.length ? gateMs : await scenarioMs(verified.scenarios);
  return { buildMs, conditionMs, gateMs, verifySuiteMs: verifiedMs * length, verifiedGates };
}
