import { expect, test } from '@jest/globals';
import { measurementVersion } from '../../emulator/toolchain/identity.ts';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';
import { fixtureJson, fixturePath } from './fixtures.js';

// These records guard `measurementVersion`. A change that alters them must raise it, and bring records of its own.
test('the records are of the version of the measurement in use', () => expect(measurementVersion).toBe(1));

test.each(fixtureJson('eval.json'))("eval $args gives the release's records", async ({ args, records }) => {
  const withPaths = args.map((arg) => (/\.(txt|md)$/.test(arg) ? fixturePath(arg) : arg));
  expect(await jsonOf(ccforgeIn(scratch())('eval', ...withPaths, '--json'))).toMatchObject(records);
});
