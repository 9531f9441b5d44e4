import type { MetricName } from '../campaign/metrics.ts';
import { metricNames, type Metrics, noMetrics, type Outcome } from '../campaign/outcome.ts';
import { fromJson, inChunks, insertNew } from './rows.ts';
import { type Database, metricColumns, type Tables } from './tables.ts';

/** The metrics that an outcome lacks if it was stored before they were declared. */
export const otherMetrics = metricNames.filter((name) => !(metricColumns as readonly MetricName[]).includes(name));

/** A controller's outcomes in one trial, by the keys of their experiments. */
export async function measurementsOf(
  db: Database,
  subject: string,
  trial: string,
  keys: string[],
): Promise<Map<string, Outcome>> {
  const found = new Map<string, Outcome>();
  for (const links of inChunks(keys)) {
    const rows = await db
      .selectFrom('measurements')
      .select(['link', 'status', 'reason', 'otherMetrics', ...metricColumns])
      .where((eb) => eb.and({ subject, trial }).and('link', 'in', links))
      .execute();
    for (const { link, otherMetrics: others, ...columns } of rows) {
      found.set(link, { ...noMetrics, ...columns, ...fromJson<Partial<Metrics>>(others) });
    }
  }
  return found;
}

/** A scenario's readings, or the figures of its single run, go with the metrics that have no column. */
function rowOf(outcome: Outcome): Omit<Tables['measurements'], 'subject' | 'trial' | 'link'> {
  const valuesOf = (names: readonly MetricName[]): object =>
    Object.fromEntries(names.map((name) => [name, outcome[name]]));
  const { readings, figures } = outcome as Outcome & { figures?: unknown };
  const others = JSON.stringify({
    ...valuesOf(otherMetrics.filter((name) => outcome[name] !== null)),
    readings,
    figures,
  });
  return {
    status: outcome.status,
    reason: outcome.reason,
    ...(valuesOf(metricColumns) as Pick<Metrics, (typeof metricColumns)[number]>),
    otherMetrics: others === '{}' ? null : others,
  };
}

export async function addMeasurements(
  db: Database,
  subject: string,
  trial: string,
  byKey: Map<string, Outcome>,
): Promise<void> {
  const rows = [...byKey].map(([link, outcome]) => ({ subject, trial, link, ...rowOf(outcome) }));
  await insertNew(db, 'measurements', rows);
}
