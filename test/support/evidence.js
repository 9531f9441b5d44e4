import { noMetrics } from '../../campaign/outcome.ts';
import { objective, brokenCaps } from '../../evaluation/objective.ts';

const stockFigures = { ...noMetrics, throughputKbps: 1000, latencyMs: 40, lossRate: 0.05, queueDelayP95Ms: 80 };
export const evenShares = { shareAgainstCubic: 0.6, latecomerShare: 0.5, longThroughputChange: 0 };

/** Two domains of six traces, at two RTTs and two queues. `change` gives the patch's figures where they are not stock's. */
export function evidenceWith(change, utility = {}, recordingOf = (trace) => trace) {
  const config = { seed: 1, network: { queues: [4, 0.5] }, utility: { latencyWeight: 10, ...utility } };
  const conditions = ['lte', 'wifi'].flatMap((domain, place) =>
    [0, 1, 2, 3, 4, 5].flatMap((number) =>
      [100, 40].flatMap((rttMs) =>
        config.network.queues.map((multiple) => {
          const [trace, queueBytes] = [`${domain}-${number}`, multiple * rttMs * 1000 * (1 + place)];
          return { domain, trace, number, recording: recordingOf(trace), rttMs, queueBytes, multiple };
        }),
      ),
    ),
  );
  const measured = conditions.map((condition) => ({ ...stockFigures, ...change(condition) }));
  return {
    baseline: { campaign: { config }, conditions, stockFigures: conditions.map(() => stockFigures) },
    stock: evenShares,
    best: {
      ...{ id: 'best', ...evenShares, measured },
      utilities: measured.map((own) => objective(own, stockFigures, config.utility)),
      brokenCaps: measured.flatMap((own) => brokenCaps(own, config.utility)),
    },
  };
}
