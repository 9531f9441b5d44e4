import { isMapping } from '../../campaign/schema-mistakes.ts';
import type { ScenarioEntry } from '../../campaign/schema.ts';
import type { LoadedTrace } from '../../traces/load.ts';
import { traceReading } from '../file/schema.ts';
import type { Scenario } from '../scenario.ts';

/** One value of each key that an entry of `scenarios` crosses its templates with. */
export interface Crossing {
  trace?: LoadedTrace;
  mbps?: number;
  rttMs?: number;
  queueBdp?: number;
}

export function crossingsOf({ mbps, rttMs, queues }: ScenarioEntry, traces: LoadedTrace[]): Crossing[] {
  const each = (values?: number | number[]): (number | undefined)[] => [...new Set([values].flat())];
  const rates = traces.length > 0 ? traces.map((trace) => ({ trace })) : each(mbps).map((mbps) => ({ mbps }));
  return rates.flatMap((rate) =>
    each(rttMs).flatMap((rttMs) => each(queues).map((queueBdp) => ({ ...rate, rttMs, queueBdp }))),
  );
}

/** Empty if it changes nothing. */
export function describeCrossing({ trace, mbps, rttMs, queueBdp }: Crossing): string {
  return [
    trace && `the trace ${trace.name}`,
    mbps && `${mbps} Mbps`,
    rttMs && `an RTT of ${rttMs} ms`,
    queueBdp && `a queue of ${queueBdp} BDP`,
  ]
    .filter(Boolean)
    .join(', ');
}

function replacing(mapping: Record<string, unknown>, keys: string[], values: object): Record<string, unknown> {
  if (Object.values(values).includes(undefined)) return mapping;
  return { ...Object.fromEntries(Object.entries(mapping).filter(([key]) => !keys.includes(key))), ...values };
}

/** A template that has not been checked yet, with the crossing's values. A trace's mean rate stands in for it. */
export function crossed(template: unknown, { trace, mbps = trace?.meanMbps, rttMs, queueBdp }: Crossing): unknown {
  if (!isMapping(template)) return template;
  const { down = {} } = template;
  if (!isMapping(down)) return template;
  const rated = replacing(down, ['trace', ...Object.keys(traceReading)], { mbps });
  return { ...replacing(template, ['rttTrace'], { rttMs }), down: replacing(rated, ['queueBytes'], { queueBdp }) };
}

/** Puts the trace in the place of its mean rate, also on an up link that has no rate of its own. */
export function playing(scenario: Scenario, { scheduleHash }: LoadedTrace): Scenario {
  const { down, up } = scenario;
  return {
    ...scenario,
    down: { ...down, trace: scheduleHash },
    up: up?.trace === down.trace ? { ...up, trace: scheduleHash } : up,
  };
}
