import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from '@jest/globals';
import lockfile from 'proper-lockfile';

// Two test files run at once, each on a lock of its own. Real-time runs need a quiet host, so their files take both.
const quiet = /\/(real-time|verify)\.test\.ts$/.test(expect.getState().testPath);
const lanes = quiet ? ['1', '2'] : [process.env.JEST_WORKER_ID];
const retries = { retries: 30_000, factor: 1, minTimeout: 20 };
// A long fuzz run can block the lock's refresh. That costs only the quiet.
const options = { realpath: false, stale: 60_000, retries, onCompromised() {} };
const releases = [];

beforeAll(async () => {
  for (const lane of lanes)
    releases.push(await lockfile.lock(join(tmpdir(), `ccforge-tests-${process.ppid}-${lane}`), options));
}, 600_000);
afterAll(() => Promise.allSettled(releases.map((release) => release())));
