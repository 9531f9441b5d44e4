import { fullyMeasured } from './search-yardstick.ts';
import type { Database } from '../../store/tables.ts';
import type { Yardstick } from './scores.ts';

/** The entrants that did on the yardstick's conditions exactly what a parent or an earlier entrant did. */
export async function twinsAmong(
  db: Database,
  yardstick: Yardstick,
  parents: string[],
  entrants: string[],
): Promise<Set<string>> {
  const [seen, twins] = [new Set<string>(), new Set<string>()];
  for (const id of [...parents, ...entrants]) {
    const measured = await fullyMeasured(db, yardstick, id);
    if (!measured) continue;
    const behaviour = measured
      .map(({ throughputKbps, latencyMs, packets }) => [throughputKbps, latencyMs, packets])
      .join();
    if (seen.has(behaviour)) twins.add(id);
    seen.add(behaviour);
  }
  return twins;
}
