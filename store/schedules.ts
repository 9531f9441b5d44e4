import { LRUCache } from 'lru-cache';
import type { Schedule } from '../campaign/measurement.ts';
import { getSchedule } from './inputs.ts';
import type { Database } from './tables.ts';

const inMemory = new LRUCache<string, Schedule>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: (schedule) => schedule.byteLength,
});

/** The store's traces by their hash. Those in use stay in memory. */
export function storedSchedules(db: Database): { get(hash: string): Promise<Schedule> } {
  return {
    async get(hash) {
      const schedule = inMemory.get(hash) ?? (await getSchedule(db, hash));
      inMemory.set(hash, schedule);
      return schedule;
    },
  };
}
