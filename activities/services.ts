import type { LimitFunction } from 'p-limit';
import type { BackendName } from '../campaign/schema.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { ConditionBackend } from '../evaluation/backends/by-condition.ts';
import type { ProposerServices } from '../proposers/services.ts';

/** What the activities of one worker process share. */
export interface Services extends ProposerServices {
  notify: Notify;
  /** Compiles and virtual runs take turns on the same cores. */
  cores: LimitFunction;
  backends: Record<BackendName, ConditionBackend>;
}
