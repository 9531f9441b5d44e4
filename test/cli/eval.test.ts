import { expect, test } from '@jest/globals';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { crashingReply, hangingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const ccforge = ccforgeIn(
  scratch({
    'traces/dip.txt': '0 3\n4 0.8\n8 2\n',
    'traces/steady.txt': '0 2\n1 2\n',
    'crash.md': crashingReply,
    'hang.md': hangingReply,
    'mute.md': onSendReply('((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.BytesInFlight = 1u << 30;'),
    'prose.md': 'No change.',
  }),
);
const flags = ['--traces', 'traces', '--queue-bytes', '10000', '--queue-bytes=20000', '--json'];

test('a line for each candidate and condition, the same whatever the number of jobs', async () => {
  const rows = await jsonOf(ccforge('eval', 'stock', 'cubic', ...flags, '--jobs', '1'));
  expect(rows.map(({ candidate, trace, queueBytes }) => `${candidate} ${trace} ${queueBytes}`).slice(3, 5)).toEqual([
    'stock steady 20000',
    'cubic dip 10000',
  ]);
  const [stock, cubic] = [rows[0], rows[4]];
  expect(stock.utility).toBe(0);
  expect(cubic.utility).toBeCloseTo(
    cubic.throughputKbps / stock.throughputKbps - 1 - 10 * (cubic.latencyMs / stock.latencyMs - 1),
    9,
  );
  expect(cubic.lossRate).toBeLessThan(stock.lossRate);
  expect(await jsonOf(ccforge('eval', 'stock', 'cubic', ...flags, '--jobs', '3'))).toEqual(rows);
});

test('--rtt-ms and --random-loss repeat, and each row says which it is', async () => {
  const args = ['eval', 'cubic', '--traces', 'traces/steady.txt', '--queue-bytes', '20000'];
  const both = ['--rtt-ms', '20', '--random-loss', '0', '--rtt-ms', '60', '--random-loss', '0.02'];
  const rows = await jsonOf(ccforge(...args, ...both, '--json'));
  expect(rows.map(({ rttMs, randomLoss }) => `${rttMs} ${randomLoss}`)).toEqual(['20 0', '20 0.02', '60 0', '60 0.02']);
  expect(await jsonOf(ccforge(...args, ...both.slice(4), '--json'))).toEqual([rows[3]]);
  expect((await ccforge(...args, ...both)).stdout).toMatch(/^cubic +steady +60 +2% +20000 +ok/m);
});

test("a crash, a hang or silence is that candidate's result and nobody else's", async () => {
  const rows = await jsonOf(ccforge('eval', 'crash.md', 'hang.md', 'mute.md', 'prose.md', 'cubic', ...flags));
  const of = (name) =>
    rows.filter(({ candidate }) => candidate === name).map(({ status, utility }) => [status, utility]);
  expect(of('crash')).toEqual(Array(4).fill(['crashed', -11]));
  expect(of('hang')).toEqual([['hung', -11], ...Array(3).fill(['skipped', -11])]);
  expect(of('mute')).toEqual(Array(4).fill(['silent', -11]));
  expect(of('prose')).toEqual(Array(4).fill(['unparsed', null]));
  expect(of('cubic').map(([status]) => status)).toEqual(Array(4).fill('ok'));
});

test.each([
  [['stock', '--traces', 'traces', '--queue-bytes', '500'], /smaller than one packet/],
  [['stock', '--traces', 'absent'], /absent/],
  [['abc123', '--traces', 'traces'], /neither a file nor a stored candidate/],
  [['stock', '--campaign', 'absent.yaml'], /campaign file absent.yaml does not exist/],
  [['absent.md', '--traces', 'traces'], /absent\.md/],
  [['stock', '--traces', 'traces', '--backend', 'fast'], /virtual, realtime, mahimahi/],
])('eval %j is refused', async (args, message) => {
  expect(await ccforge('eval', ...args)).toMatchObject({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
