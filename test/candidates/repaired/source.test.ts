import { expect, test } from '@jest/globals';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { repairedSource } from '../../../candidates/repaired/source.ts';
import { review } from '../../../candidates/review/review.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { ccforgeIn, jsonOf } from '../../support/cli.js';
import { scratch } from '../../support/scratch.ts';

const quiet = () => {};
const stock = await stockSource('bbr', quiet);
const repaired = await repairedSource(stock);
const edited = (from, to) => ({ ...stock, code: stock.code.replaceAll(from, to) });

// Stores know it by this hash, and scenarios by its name. Other code is another measurementVersion.
test('repaired is the source that stored campaigns have measured', () => {
  expect(sourceHash(repaired).slice(0, 16)).toBe('6f56fea2497ec906');
});

test('the review finds nothing in it', async () => {
  expect(await review({ stock, source: repaired }, quiet)).toMatchObject({ findings: [], warnings: [] });
});

test('a bug that a version has mended is left alone, and the others are mended', async () => {
  const { code } = await repairedSource(edited('MinRtt == UINT32_MAX', 'MinRtt == UINT64_MAX'));
  expect(code).toBe(repaired.code.replaceAll('!Bbr->MinRttTimestampValid', 'Bbr->MinRtt == UINT64_MAX'));
  expect(await repairedSource(repaired)).toBe(repaired);
});

test('a bug that is there, in code that its patch does not fit, is an error that names the patch', async () => {
  await expect(repairedSource(edited('BandwidthEst', 'Estimate'))).rejects.toThrow(/does not fit.*pacing\.patch/);
});

test('as a candidate and as a flow, it loses far less than stock on a shallow queue', async () => {
  const path = { seconds: 8, rttMs: 100, down: { mbps: 10, queueBdp: 0.5 } };
  const flows = (controller) => [
    { workload: 'bulk', controller },
    { workload: 'requests', startS: 7 },
  ];
  const scenarios = ['candidate', 'repaired'].map((name) => ({ name, ...path, flows: flows(name) }));
  const ccforge = ccforgeIn(scratch({ 'paths.json': JSON.stringify(scenarios) }));
  const rows = await jsonOf(ccforge('eval', 'stock', 'repaired', '--scenarios', 'paths.json', '--runs', '1', '--json'));
  const [ofStock, asFlow, asCandidate] = rows.map(({ lossRate }) => lossRate);
  expect(Math.max(asFlow, asCandidate)).toBeLessThan(ofStock / 3);
});
