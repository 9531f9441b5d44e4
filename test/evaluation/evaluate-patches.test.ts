import { join } from 'node:path';
import { expect, jest, test } from '@jest/globals';
import { evaluatePatches } from '../../evaluation/evaluate-patches.ts';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { constantReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const text = constantReply('kCwndGain', 300);
const folder = scratch({ 'steady.txt': '0 2\n1 2\n', 'gain.md': text });
const options = { traces: join(folder, 'steady.txt'), queueBytes: [10_000], notify: () => undefined };

test("a program gets eval's rows, for a patch's text as for its file", async () => {
  const flags = ['--traces', 'steady.txt', '--queue-bytes', '10000', '--json'];
  const printed = await jsonOf(ccforgeIn(folder)('eval', 'gain.md', 'cubic', 'gain.md', ...flags));
  expect(await evaluatePatches([{ name: 'gain', text }, 'cubic', join(folder, 'gain.md')], options)).toEqual(printed);
  expect(printed.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
});

test("it takes a campaign's load and objective", async () => {
  const load = { downloads: 1, requestsS: 1 };
  const [plain] = await evaluatePatches(['cubic'], { ...options, load });
  const [stock, cubic] = await evaluatePatches(['stock', 'cubic'], {
    ...options,
    load,
    utility: { cubicHarmWeight: 2 },
  });
  expect(stock.cubicHarm).toBeGreaterThan(cubic.cubicHarm);
  expect(cubic.utility).toBeCloseTo(plain.utility + 2 * (stock.cubicHarm - cubic.cubicHarm), 9);
});

test('it takes one patch and one queue with no list, and prints warnings that nobody listens to', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  const load = { downloads: 1, requestsS: 1 };
  const rows = await evaluatePatches('cubic', { traces: options.traces, queueBytes: 10_000, load });
  expect(rows).toMatchObject([{ candidate: 'cubic', status: 'ok', queueBytes: 10_000 }]);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/repeats/));
  warn.mockRestore();
});

test.each([
  [undefined, options, /patches.0: Give stock, cubic, a path or/],
  [[{ text }], options, /patches.0: Give stock, cubic, a path or/],
  ['cubic', undefined, /traces: /],
  ['cubic', { ...options, notify: true }, /notify: Give a function/],
])('wrong arguments are named (%#)', async (patches, given, message) => {
  await expect(evaluatePatches(patches, given)).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
});

test.each([
  [{ rtt: 40 }, /"rtt"/],
  [{ rttMs: 1 }, /rttMs: /],
  [{ rttMs: 41, backend: 'mahimahi' }, /mahimahi backend cannot emulate traces\/steady .* must be even, not 41/],
])('%j is refused', async (change, message) => {
  await expect(evaluatePatches(['cubic'], { ...options, ...change })).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
});
