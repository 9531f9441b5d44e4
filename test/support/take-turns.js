import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from '@jest/globals';
import lockfile from 'proper-lockfile';
import { filesAtOnce, needsQuiet } from './lanes.js';

// Each running test file holds a lock of its own. One that needs a quiet host takes them all.
const allLanes = Array.from({ length: filesAtOnce }, (_, index) => String(index + 1));
const lanes = needsQuiet(expect.getState().testPath) ? allLanes : [process.env.JEST_WORKER_ID];
const retries = { retries: 30_000, factor: 1, minTimeout: 20 };
// A long fuzz run can block the lock's refresh. That costs only the quiet.
const options = { realpath: false, stale: 60_000, retries, onCompromised() {} };
const releases = [];

beforeAll(async () => {
  for (const lane of lanes)
    releases.push(await lockfile.lock(join(tmpdir(), `ccforge-tests-${process.ppid}-${lane}`), options));
}, 600_000);
afterAll(() => Promise.allSettled(releases.map((release) => release())));
