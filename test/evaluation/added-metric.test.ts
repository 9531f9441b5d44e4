import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

// A window of two packets needs a second round trip for each response.
const slowReply = onSendReply('((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.CongestionWindow = 2 * 1200;');
const folder = scratch({ 'steady.txt': '0 2\n1 2\n', 'saved/slow.md': slowReply });
const withMetric = ccforgeIn(folder, { NODE_OPTIONS: `--import=${new URL('added-metric.js', import.meta.url)}` });

test('a new metric shows in eval', async () => {
  const args = ['eval', 'stock', '--traces', 'steady.txt', '--queue-bytes', '20000'];
  const [{ answered, latencyMs }] = await jsonOf(withMetric(...args, '--json'));
  expect(answered / (30_000 / latencyMs)).toBeCloseTo(1, 1);
  expect((await withMetric(...args)).stdout).toMatch(new RegExp(`answered, requests\\n.* ${answered}\\n`));
});

test('it shows in the objective, the CSV and the report, though the store has measurements from before it', async () => {
  const campaign = (name, utility) =>
    writeCampaign(folder, {
      name,
      traces: [{ domain: 'steady', files: 'steady.txt' }],
      network: { queues: [1] },
      proposers: [{ replies: 'saved' }],
      search: { rounds: 0 },
      utility: { latencyWeight: 10, ...utility },
    });
  const [before] = await jsonOf(ccforgeIn(folder)('run', campaign('before'), '--json'));
  const [after] = await jsonOf(
    withMetric('run', campaign('after', { answeredWeight: 0.01, minAnswered: 1000 }), '--json'),
  );

  const [{ csv, report }] = await jsonOf(withMetric('report', 'after', '--csv', '--json'));
  const rows = parse(readFileSync(csv.find((path) => path.endsWith('measurements.csv'))), { columns: true, bom: true });
  const reported = (wanted) => rows.filter(({ role, seeds }) => role === wanted && seeds === 'report');
  const stockAnswered = reported('stock').reduce((sum, row) => sum + Number(row.answered), 0) / 3;
  const fewer = stockAnswered - Number(reported('candidate')[0].answered);
  expect(fewer).toBeGreaterThan(1);
  expect(after.best.utility).toBeCloseTo(before.best.utility - 0.01 * fewer, 9);
  const page = readFileSync(report, 'utf8');
  expect(page).toContain('Answered, requests');
  expect(page).toContain('less 0.01 times the fall in the number of requests answered');
  expect(page).toContain('It is below utility.minAnswered on 1 of 1 condition');
});
