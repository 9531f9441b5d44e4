import type { BackendName } from '../campaign/schema.ts';
import { type ConditionBackend, toConditionBackend } from '../evaluation/backends/by-condition.ts';
import { backends as builtIn } from '../evaluation/backends/index.ts';

/** The built-in backends, for a backend of your own to call or to build on. */
export const backends = Object.fromEntries(
  Object.entries(builtIn).map(([name, backend]) => [name, toConditionBackend(backend)]),
) as Record<BackendName, ConditionBackend>;
