import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { execa } from 'execa';
import { checkout, testWithCheckout } from '../../support/checkout.ts';
import { ccforgeIn, jsonOf, root, writeCampaign } from '../../support/cli.js';
import { scratch } from '../../support/scratch.ts';

const env = { CCFORGE_MSQUIC: checkout };
const winner = join(root, 'examples/two-hours/winner.patch');
// The first of these builds the emulators for the checkout.
const timeoutMs = 900_000;

const scenarios = [
  { name: 'shallow', seconds: 5, rttMs: 60, down: { mbps: 20, queueBdp: 0.3 }, flows: [{ workload: 'bulk' }] },
  {
    name: 'mixed',
    ...{
      seconds: 5,
      rttMs: 30,
      down: { mbps: 8, queueBdp: 2, randomLoss: 0.01, reorder: { share: 0.02, delayMs: 20 } },
    },
    flows: [
      { workload: 'bulk' },
      { workload: 'requests', freshConnections: true },
      { workload: 'bulk', controller: 'cubic' },
    ],
  },
];

testWithCheckout(
  'the tuned and plain builds are two programs, and give identical records',
  async () => {
    const script = `import { backends } from './dist/evaluation/backends/index.js';
    import { virtualBackend } from './dist/evaluation/backends/virtual.js';
    import { evaluateScenarios } from './dist/evaluation/evaluate-patches.js';
    for (const build of ['tuned', 'plain']) {
      backends.virtual = virtualBackend(build);
      const { path } = await backends.virtual.prepare(console.error);
      const rows = await evaluateScenarios(['stock', 'cubic', 'repaired'], { scenarios: ${JSON.stringify(scenarios)}, runs: 2 });
      console.log(JSON.stringify({ path, rows }));
    }`;
    const [tuned, plain] = await jsonOf(
      execa(process.execPath, ['--input-type=module', '-e', script], { cwd: root, env }),
    );
    expect(readFileSync(tuned.path).equals(readFileSync(plain.path))).toBe(false);
    expect(tuned.rows.map(({ status }) => status)).toEqual(Array(6).fill('ok'));
    expect(tuned.rows).toEqual(plain.rows);
  },
  timeoutMs,
);

testWithCheckout(
  'a campaign names the version, starts from repaired, and gives a patch that applies',
  async () => {
    const folder = scratch();
    const search = { samples: 6, rounds: 0, parents: 2, start: ['repaired'], passes: 1 };
    const file = writeCampaign(folder, { search, verify: { finalists: 1, backend: 'virtual', holdOut: 0.34 } });
    const [result] = await jsonOf(ccforgeIn(folder, env)('run', file, '--json'));
    expect(result).toMatchObject({ state: 'finished', msquic: expect.stringMatching(/^\d+\.\d+\.\d+\b/) });
    expect(result.compiled).toBeGreaterThan(0);
    expect(result.controls.repaired).not.toBeNull();
    expect(readFileSync(result.report, 'utf8')).toContain(result.msquic);
    cpSync(join(checkout, 'src'), join(folder, 'src'), { recursive: true });
    await execa('git', ['apply', result.patch], { cwd: folder });
  },
  timeoutMs,
);

testWithCheckout(
  "repaired has no finding, and MsQuic's own tests tell the example from stock",
  async () => {
    const ccforge = ccforgeIn(scratch(), env);
    const exported = async (patch) => (await jsonOf(ccforge('export', '--patch', patch, '--json')))[0];
    expect(await exported('repaired')).toMatchObject({ findings: [], warnings: [] });
    const [stock, example] = [(await exported('stock')).unitTests, (await exported(winner)).unitTests];
    const hasTests = existsSync(join(checkout, 'src/core/unittest/BbrTest.cpp'));
    expect([stock?.status, example?.status]).toEqual(hasTests ? ['passed', 'failed'] : [undefined, undefined]);
  },
  timeoutMs,
);
