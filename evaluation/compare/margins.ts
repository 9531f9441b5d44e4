import type { Quantity } from '../../campaign/metrics.ts';
import { flowMetrics, linkMetrics } from '../scenario-metrics.ts';

/** A figure may be worse by the larger of the two. */
export interface Margin {
  /** A share of the baseline's figure. */
  relative: number;
  /** In the metric's unit. */
  absolute: number;
}

export const defaultMargins = {
  throughputKbps: { relative: 0.05, absolute: 1 },
  share: { relative: 0.2, absolute: 0.03 },
  fairness: { relative: 0, absolute: 0.1 },
  latencyMs: { relative: 0.1, absolute: 1 },
  latencyP90Ms: { relative: 0.2, absolute: 2 },
  queueDelayP95Ms: { relative: 0.2, absolute: 2 },
  lossRate: { relative: 0.2, absolute: 0.01 },
  longestStallMs: { relative: 0.5, absolute: 250 },
} satisfies Record<string, Margin>;

/** For the mean utility, where there is an objective. */
export const defaultUtilityMargin = 0.02;

export type JudgedMetric = keyof typeof defaultMargins;
export type Margins = Record<JudgedMetric, Margin>;

/** How each judged metric is shown, and which way is better. A flow's share is judged by how far it falls. */
export const judgedMetrics: Record<JudgedMetric, Quantity> = {
  throughputKbps: flowMetrics.throughputKbps,
  share: { ...flowMetrics.share, better: 'higher' },
  fairness: linkMetrics.fairness,
  latencyMs: flowMetrics.latencyMs,
  latencyP90Ms: { ...flowMetrics.latencyP90Ms, label: 'p90 latency' },
  queueDelayP95Ms: linkMetrics.queueDelayP95Ms,
  lossRate: linkMetrics.lossRate,
  longestStallMs: flowMetrics.longestStallMs,
};

export function marginAt({ relative, absolute }: Margin, baseline: number): number {
  // Harm is counted in margins, so none may be 0.
  return Math.max(relative * baseline, absolute, 1e-6);
}
