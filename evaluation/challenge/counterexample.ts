import type { Failure, MetricComparison } from '../compare/comparison.ts';
import type { Find } from './finds.ts';
import { type DimensionName, dimensions, featuresOf, namesIn } from './space/dimensions.ts';
import { scenarioOf, type Sketch } from './space/scenario-of.ts';
import { symptomOf } from './trial.ts';

/** A scenario that `compare` fails, as plain data. */
export interface Counterexample extends Sketch {
  name: string;
  /** What it was found for: a metric, or the kind of its failure. */
  metric: MetricComparison['metric'] | Failure['kind'];
  /** On fresh seeds, with intervals that allow for every scenario that was put to the test. Its own metric is first. */
  regressions: MetricComparison[];
  failure: Failure | null;
  /** False if the challenge ended before it was fully shrunk, or if its simplest form was not confirmed. */
  shrunk: boolean;
}

const kebab = (name: string): string =>
  name.replace(/(P\d+)?(Ms|Kbps|Rate)$/, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** What sets it apart from the plain scenario, such as `random-loss` or `rtt-70`. */
function traitOf({ point }: Find): string {
  const unusual = (name: DimensionName): boolean => name !== 'seconds' && point[name] !== dimensions[name].plain;
  const [feature, number] = [featuresOf(point)[0], namesIn(point).find(unusual)];
  if (feature) return kebab(feature).replace('response-bytes', 'requests');
  return number ? `${kebab(number)}-${point[number]}` : 'plain';
}

export function counterexamplesOf(finds: Find[]): Counterexample[] {
  const uses = new Map<string, number>();
  return finds.map((find) => {
    const { point, proof, lead, isMinimal } = find;
    const isOwn = ({ metric }: MetricComparison): number => Number(symptomOf(metric) === lead.symptom);
    const regressions = proof.metrics.filter(({ state }) => state === 'regression').sort((a, b) => isOwn(b) - isOwn(a));
    const metric = proof.failure?.kind ?? regressions[0]!.metric;
    const stem = `${kebab(metric)}-${traitOf(find)}`;
    const use = uses.set(stem, (uses.get(stem) ?? 0) + 1).get(stem)!;
    const name = use > 1 ? `${stem}-${String.fromCharCode(96 + use)}` : stem;
    return { name, metric, ...scenarioOf(point), regressions, failure: proof.failure, shrunk: isMinimal };
  });
}
