import { expect, test } from '@jest/globals';
import { fixturePath, releasedFolder } from '../release/fixtures.js';
import { ccforgeIn, root } from '../support/cli.js';

async function packagesLoadedBy(...args) {
  const env = { NODE_OPTIONS: `--import=${root}test/support/list-imports.js` };
  const { exitCode, stderr } = await ccforgeIn(await releasedFolder('finished'), env)(...args);
  expect(exitCode).toBe(0);
  return [...new Set(stderr.match(/(?<=^imports ).*/gm))].sort();
}

test('--help and status load only the packages that they use', async () => {
  expect(await packagesLoadedBy('--help')).toEqual(['cli-table3', 'commander']);
  expect(await packagesLoadedBy('status')).toEqual([
    'better-sqlite3',
    'cli-table3',
    'commander',
    'kysely',
    'lru-cache',
  ]);
});

test('eval loads no store, no Temporal, no model client, no charts and no reader of scenario files', async () => {
  const packages = await packagesLoadedBy('eval', fixturePath('gain.md'), '--traces', fixturePath('steady.txt'));
  expect(packages).toContain('web-tree-sitter');
  expect(packages.filter((name) => /temporal|kysely|sqlite|openai|undici|vega|zod|yaml/.test(name))).toEqual([]);
});
