import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { parseScenarios } from '../../scenarios/file/read.ts';
import { playedSchedules } from '../../scenarios/played.ts';
import { scenarioHash } from '../../scenarios/scenario.ts';
import { readDelayTrace } from '../../traces/delays.ts';
import { scratch } from '../support/scratch.ts';

const quiet = () => undefined;
const down = { mbps: 12, queueBdp: 1 };
const plain = { name: 'a', seconds: 5, rttMs: 40, down, flows: [{ workload: 'bulk' }] };
const folder = scratch({ 'delay.txt': '10\n30\n20\n', 'long.txt': 'time_s,mbps\n0,12\n300,24\n600,24\n' });
const parse = (changes) => parseScenarios([{ ...plain, ...changes }], folder, quiet);
const scenarioOf = (changes) => parse(changes).scenarios[0].scenario;
const traced = { rttMs: undefined, rttTrace: 'delay.txt' };
const delays = (text, warn = quiet) => [
  ...readDelayTrace(join(scratch({ 'delay.txt': text }), 'delay.txt'), 1000, warn),
];

test.each([
  ['one-way delays, as LeoCC has them', '24\n18\n'],
  ['a header, units and Windows line ends', 'delay\r\n24 ms\r\n18 ms\r\n'],
  ['a column of RTTs', 'RTT (s)\n0.048\n0.036\n'],
  ['times and RTTs', 'time_s;rtt_ms\n7,00;48,2\n7,01;35,9\n'],
  ['more columns, in any order', 'seq,Round trip time (ms),time_ms\n1,48,0\n2,36,10\n'],
  ['times and one-way delays', 'time_ms,one_way_ms\n0,24\n10,18\n'],
])('a delay trace may have %s', (_form, text) => {
  expect(delays(text)).toEqual([...Array(10).fill(48), ...Array(10).fill(36)]);
});

test.each([
  ['', /needs a one-way delay in ms on each line/],
  ['24\n-1\n18\n', /line 2: it gives an RTT of -2 ms/],
  ['24\n25\nlost\n18\n', /line 3: "lost" in column 1 is not a number/],
  ['0.024\n0.018\n', /If they are in seconds/],
  ['0 24\n1 18\n', /its delays cannot be found/],
  ['latency_ms\n24\n18\n', /may be the round trip or one way/],
  ['time,rtt\n0,40\n100,40\n200,40\n300,40\n', /Give their unit in the header, [^(]*$/],
  ['time_s,rtt_ms\n0,0\n1,0\n', /every delay is missing or 0/],
  ['time_s\n1\n2\n', /its delays cannot be found/],
  ['time_s,rtt_ms\n0,24\n2,24\n1,18\n', /line 4: its time is before/],
])('the delay trace %j is refused', (text, message) => {
  expect(() => delays(text)).toThrow(message);
});

test.each(['', 'n/a', '0'])('a lost ping written as %j is skipped, and the reading is told', (lost) => {
  const notices = [];
  const rttsMs = delays(`time_ms,rtt_ms\n0,40\n10,${lost}\n20,60\n`, (notice) => notices.push(notice));
  expect(rttsMs).toEqual([...Array(20).fill(40), ...Array(10).fill(60)]);
  expect(notices).toEqual([
    expect.stringMatching(/line 3: .*lost pings \(1 of 3/),
    expect.stringMatching(/read as RTTs. It lasts 0.03 s, and the median RTT is 40 ms/),
  ]);
});

test("a delay trace's median sizes the queue", () => {
  expect(scenarioOf(traced)).toMatchObject({ rttMs: 40, down: { queueBytes: 60_000 } });
});

test('an offset reaches far into a long trace, also for an up link that borrows it', async () => {
  const { scenarios, schedules } = parse({ down: { trace: 'long.txt', queueBdp: 1 }, up: { traceOffsetS: 400 } });
  const played = await playedSchedules(scenarios[0].scenario, async (hash) => schedules.get(hash));
  expect([played.down[0], played.up[0]]).toEqual([1, 2]);
});

test.each([
  [{ rttMs: undefined }, /rttMs is missing/],
  [{ rttTrace: 'delay.txt' }, /rttMs cannot stand beside rttTrace/],
  [{ ...traced, rttTrace: 'gone.txt' }, /rttTrace cannot be used/],
  [{ rttSteps: [2, 1].map((atS) => ({ atS, rttMs: 9 })) }, /rttSteps\[1\].atS must be later than the one before/],
  [{ up: { outages: [{ atS: 5, forS: 1 }] } }, /up.outages\[0\].atS must be before the scenario ends/],
  [{ up: { ecn: true } }, /up.ecn needs an AQM/],
  [{ down: { ...down, traceOffsetS: 1 } }, /down.traceOffsetS has no trace/],
  [{ up: { policer: { mbps: 1, burst: 9000 } } }, /"burst" in up.policer. .*burstBytes/],
])('%j is a mistake', (changes, message) => {
  expect(() => parse(changes)).toThrow(message);
});

test('a part that is switched off leaves the hash as it is', () => {
  const off = { rttSteps: [], down: { ...down, ecn: false, jitterMs: 0, outages: [] } };
  expect(scenarioHash(scenarioOf(off))).toBe(scenarioHash(scenarioOf({})));
  expect(scenarioHash(scenarioOf({ down: { ...down, jitterMs: 1 } }))).not.toBe(scenarioHash(scenarioOf({})));
});

test.each([
  [{ up: { aqm: 'codel', randomLoss: 0.01, outages: [{ atS: 1, forS: 1 }] } }, undefined],
  [{ up: { aqm: 'fq_codel' } }, 'mm-link has no fq_codel'],
  [{ up: { aqm: 'codel', ecn: true, lumpMs: 5 } }, 'it has nothing for ecn or lumpMs'],
  [{ down: { ...down, policer: { mbps: 1, burstBytes: 9000 } } }, 'it has nothing for policer'],
  [{ up: { burstLoss: { share: 0.01, meanPackets: 2 }, jitterMs: 1 } }, 'it has nothing for burstLoss or jitterMs'],
  [{ up: { reorder: { share: 0.01, delayMs: 5 } } }, 'it has nothing for reorder'],
  [{ flows: [{ workload: 'bulk', rttMs: 222 }] }, 'mm-delay gives all flows the same RTT'],
  [{ rttSteps: [{ atS: 1, rttMs: 80 }] }, 'mm-delay cannot change the RTT during a run'],
  [traced, 'mm-delay cannot change the RTT during a run'],
])("mahimahi's refusal of %j is %j", (changes, refusal) => {
  expect(backends.mahimahi.refusal(scenarioOf(changes))).toBe(refusal);
});
