import { expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';
import { fixtureJson, fixturePath } from './fixtures.js';

test.each(fixtureJson('eval.json'))("eval $args gives the release's records", async ({ args, records }) => {
  const withPaths = args.map((arg) => (/\.(txt|md)$/.test(arg) ? fixturePath(arg) : arg));
  expect(await jsonOf(ccforgeIn(scratch())('eval', ...withPaths, '--json'))).toMatchObject(records);
});
