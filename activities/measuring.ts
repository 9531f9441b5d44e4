import { fromConditionBackend } from '../evaluation/backends/by-condition.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import type { Measuring } from '../search/tasks/measuring.ts';
import { buildCacheOf } from './build.ts';
import type { Services } from './services.ts';

export function measuringOf(services: Services): Measuring {
  const { db, notify, log, cores } = services;
  return {
    db,
    builds: buildCacheOf(services),
    evaluator: new Evaluator({ notify, cores, warn: (message) => log.warn(message) }),
    backendOf: (name) => fromConditionBackend(services.backends[name]),
  };
}
