import { defaults } from '../../dist/campaign/defaults.js';
import { sourceHash } from '../../dist/candidates/patch/hash.js';
import { compile } from '../../dist/emulator/toolchain/compile.js';
import { backends } from '../../dist/evaluation/backends/index.js';
import { Evaluator } from '../../dist/evaluation/evaluator.js';
import { measurementOn } from '../../dist/scenarios/measurement.js';

const notify = console.error;

/** Null for a source that does not build. */
export async function controllerOf(source) {
  const built = await compile(source, notify);
  return built.status === 'ok' ? { ...built, sourceHash: sourceHash(source) } : null;
}

/** The evaluator's outcomes of the paper's measurement on each condition. */
export function measure(controller, { conditions, schedules }, settings = {}) {
  const { backend = backends.virtual, load = defaults.load, seed = 1, jobs } = settings;
  const experiments = conditions.map((condition) => measurementOn(condition, load));
  return new Evaluator({ notify, jobs }).evaluate(controller, { backend, experiments, schedules, seed });
}
