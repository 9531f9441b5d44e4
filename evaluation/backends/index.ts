import type { BackendName } from '../../campaign/schema.ts';
import type { Backend } from './backend.ts';
import { loopbackNetwork } from './loopback.ts';
import { mahimahiNetwork } from './mahimahi.ts';
import { realTimeBackend } from './real-time.ts';
import { virtualBackend } from './virtual.ts';

export const backends: Record<BackendName, Backend> = {
  virtual: virtualBackend('tuned'),
  realtime: realTimeBackend(loopbackNetwork),
  mahimahi: realTimeBackend(mahimahiNetwork),
};
