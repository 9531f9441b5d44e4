import { LRUCache } from 'lru-cache';
import type { Condition, Schedule } from '../campaign/measurement.ts';
import { getSchedule } from '../store/inputs.ts';
import type { Database } from '../store/tables.ts';
import type { Link } from './run.ts';

const schedules = new LRUCache<string, Schedule>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: (schedule) => schedule.byteLength,
});

/** The conditions with their traces from the store. */
export async function linksOf(db: Database, conditions: Condition[]): Promise<Link[]> {
  const links: Link[] = [];
  for (const condition of conditions) {
    const schedule = schedules.get(condition.scheduleHash) ?? (await getSchedule(db, condition.scheduleHash));
    schedules.set(condition.scheduleHash, schedule);
    links.push({ condition, schedule });
  }
  return links;
}
