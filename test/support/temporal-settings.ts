import { afterEach, beforeEach } from '@jest/globals';
import { scratch } from './scratch.ts';

/** Keeps each test away from the developer's own Temporal server, and undoes its changes to the environment. */
export function isolateTemporalSettings() {
  const original = { ...process.env };
  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (name.startsWith('TEMPORAL_')) delete process.env[name];
    process.env.TEMPORAL_CONFIG_FILE = `${scratch({ 'temporal.toml': '' })}/temporal.toml`;
  });
  afterEach(() => {
    for (const name of Object.keys(process.env)) if (!(name in original)) delete process.env[name];
    Object.assign(process.env, original);
  });
}
