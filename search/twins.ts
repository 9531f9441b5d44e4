import { fullyMeasured } from './search-baseline.ts';
import type { Database } from '../store/tables.ts';
import type { Baseline } from './scores.ts';

/** The entrants that did on the baseline's conditions exactly what a parent or an earlier entrant did. */
export async function twinsAmong(
  db: Database,
  baseline: Baseline,
  parents: string[],
  entrants: string[],
  elsewhere: (id: string) => string | undefined,
): Promise<Set<string>> {
  const [seen, twins] = [new Set<string>(), new Set<string>()];
  for (const id of [...parents, ...entrants]) {
    const measured = await fullyMeasured(db, baseline, id);
    if (!measured) continue;
    const behaviour = measured
      .map(({ throughputKbps, latencyMs, packets }) => [throughputKbps, latencyMs, packets])
      .join()
      .concat(elsewhere(id) ?? '');
    if (seen.has(behaviour)) twins.add(id);
    seen.add(behaviour);
  }
  return twins;
}
