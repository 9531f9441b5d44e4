import type { Aim, Metric, MetricName, metrics } from './metrics.ts';
import { metricNames, metricOf } from './outcome.ts';

type DeclaredAim = Extract<(typeof metrics)[MetricName], { aim: object }>['aim'];
export type WeightKey = DeclaredAim['weightKey'];
export type CapKey = DeclaredAim['capKey'];

/** The weights and caps of a campaign's `utility`. */
export type Aims = { latencyWeight: number; tailWeight?: number } & Partial<Record<WeightKey | CapKey, number>>;

export interface Term extends Aim, Pick<Metric, 'unit' | 'better' | 'role'> {
  name: MetricName;
  weightKey: WeightKey;
  capKey: CapKey;
}

/** The metrics that `utility` has keys for. */
export const terms = metricNames.flatMap((name) => {
  const { aim, unit, better, role } = metricOf(name);
  return aim ? [{ name, unit, better, role, ...aim } as Term] : [];
});

/** Those that these aims weigh or cap. */
export function termsOf(aims: Aims): Term[] {
  return terms.filter(({ weightKey, capKey }) => (aims[weightKey] ?? 0) > 0 || aims[capKey] !== undefined);
}
