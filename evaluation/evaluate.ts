import pLimit from 'p-limit';
import type { Measurement } from '../campaign/measurement.ts';
import type { Binary } from '../emulator/toolchain/compile.ts';
import { inChunks } from '../store/rows.ts';
import type { RunContext } from './backends/backend.ts';
import { Crowd, maxDisturbances } from './crowd.ts';
import { type Batch, failedMeasurement, measure, measurementOf, runsOf } from './measurement.ts';
import { Disturbed, type Link, type RunResult } from './run.ts';

export interface Evaluation extends Omit<Batch, 'controller'> {
  controllers: Binary[];
  jobs: number;
  onMeasured(): void;
}

/** A measurement that the host kept disturbing has no figures. */
export type Evaluated = Measurement | { status: 'disturbed'; reason: string };

const maxLinksInBatch = 32;

/** Measures controllers outside a campaign. Returns, for each, the promise of its results in the order of the links. */
export function evaluate(evaluation: Evaluation, context: RunContext): Promise<Evaluated[]>[] {
  return evaluation.backend.realTime ? inRealTime(evaluation, context) : inVirtualTime(evaluation, context);
}

function inVirtualTime(
  { controllers, jobs, onMeasured, ...batch }: Evaluation,
  context: RunContext,
): Promise<Evaluated[]>[] {
  const cores = pLimit(jobs);
  const size = Math.min(maxLinksInBatch, Math.ceil((batch.links.length * controllers.length) / jobs / 4));
  return controllers.map(async (controller) => {
    const results: Measurement[] = [];
    let hungAt = Infinity;
    const parts = [...inChunks(batch.links, size)].map((links, part) =>
      cores(async () => {
        let index = part * size;
        if (index > hungAt) return;
        for await (const measurement of measure({ ...batch, controller, links }, context)) {
          if (measurement.status === 'hung') hungAt = Math.min(hungAt, index);
          results[index++] = measurement;
          onMeasured();
        }
      }),
    );
    await Promise.all(parts);
    // All that follows the first hang is dropped, measured or not, so that the number of jobs changes nothing.
    const skipped = failedMeasurement('skipped', 'it hung on an earlier condition');
    return batch.links.map((_, index) => (index > hungAt ? skipped : (results[index] ?? skipped)));
  });
}

function inRealTime(
  { controllers, jobs, onMeasured, links, ...batch }: Evaluation,
  context: RunContext,
): Promise<Evaluated[]>[] {
  const crowd = new Crowd(jobs, (size) =>
    context.notify(`The host keeps disturbing runs, so only ${size} will run at once.`),
  );

  async function measureOne(controller: Binary, link: Link): Promise<Evaluated> {
    const runs = runsOf(link, batch.load, batch.seed);
    const results: RunResult[] = [];
    for (let disturbances = 1; ; disturbances++) {
      try {
        // Each try queues anew, so that a smaller crowd takes effect.
        await crowd.admit(() => crowd.finishRuns(batch.backend, [controller], runs, results, context));
        return measurementOf(results);
      } catch (error) {
        if (!(error instanceof Disturbed)) throw error;
        context.notify(`${link.condition.trace}: ${error.message}, so the run is thrown away.`);
        if (disturbances === maxDisturbances) return { status: 'disturbed', reason: error.message };
      }
    }
  }

  // Condition by condition, so that the controllers meet the same weather on the host.
  const byLink = links.map((link) => controllers.map((controller) => measureOne(controller, link).finally(onMeasured)));
  return controllers.map((_, index) => Promise.all(byLink.flatMap((row) => row[index] ?? [])));
}
