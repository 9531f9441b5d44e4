import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseScenarios, readScenarios } from '../../scenarios/file/read.ts';
import { flowSchema, linkSchema, scenarioSchema } from '../../scenarios/file/schema.ts';
import { flowLabel, scenarioHash, upLinkOf } from '../../scenarios/scenario.ts';
import { root } from '../support/cli.js';
import { scratch } from '../support/scratch.ts';

const quiet = () => undefined;
const plain = { name: 'a', seconds: 5, rttMs: 40, down: { mbps: 20, queueBdp: 1 }, flows: [{ workload: 'bulk' }] };
const resolved = (changes) => parseScenarios([{ ...plain, ...changes }], '.', quiet);
const mbpsOf = (schedule) => (12 * schedule.reduce((sum, chances) => sum + chances)) / schedule.length;
const yaml = `- name: home
  seconds: 5
  rttMs: 40
  down:
    trace: links/step.txt
    queueBdp: 2
  flows:
    - { workload: bulk }
`;
const read = (text) =>
  readScenarios(join(scratch({ 'a.yaml': text, 'links/step.txt': '0 6\n1 18\n' }), 'a.yaml'), quiet);

test('a trace is found beside the file, and queueBdp follows from its mean', () => {
  const { scenarios, schedules } = read(yaml);
  expect(scenarios).toMatchObject([{ name: 'home', scenario: { down: { queueBytes: 120_000 } } }]);
  expect(mbpsOf(schedules.get(scenarios[0].scenario.down.trace))).toBe(12);
  expect(read(yaml.replace('queueBdp', 'scale: 0.5\n    queueBdp')).scenarios[0].scenario.down.queueBytes).toBe(60_000);
});

test.each([0.01, 0.3, 20, 1000])('a steady %d Mbps is exact', (mbps) => {
  const [schedule] = resolved({ down: { mbps, queueBytes: 9000 } }).schedules.values();
  expect(mbpsOf(schedule)).toBeCloseTo(mbps, 9);
});

test("up takes down's rate and queue where it has none, and nothing else", () => {
  const down = { ...plain.down, randomLoss: 0.01 };
  const upOf = (up) => upLinkOf(resolved({ down, up }).scenarios[0].scenario);
  const { trace } = resolved({}).scenarios[0].scenario.down;
  expect(upOf(undefined)).toEqual({ trace, queueBytes: 100_000 });
  expect(upOf({ randomLoss: 0.1 })).toEqual({ trace, queueBytes: 100_000, randomLoss: 0.1 });
  expect(upOf({ mbps: 5 })).toEqual({ trace: expect.not.stringMatching(trace), queueBytes: 100_000 });
  expect(upOf({ mbps: 5, queueBdp: 1 }).queueBytes).toBe(25_000);
});

test.each([
  [
    'queueBdp',
    'queueBDP',
    /line 6: in scenario "home", unknown key "queueBDP" in down. The nearest known key is queueBdp/,
  ],
  ['workload', 'worklaod', /line 8: .*"worklaod" in flow 1. The nearest known key is workload/],
  ['  rttMs', '  mbps: 5\n  rttMs', /line 3: .*"mbps". Move it under down or up/],
  ['rttMs: 40', 'rttMs: 40ms', /line 3: .*rttMs must be a number, not the text "40ms"/],
  ['queueBdp: 2', 'queueBdp: 2\n    mbps: 5', /line 5: .*down.trace cannot stand beside mbps/],
  ['    queueBdp: 2\n', '', /line 4: .*down needs queueBytes or queueBdp/],
  ['queueBdp: 2', 'queueBdp: 0.001', /line 6: .*down.queueBdp gives a queue of 60 bytes/],
  ['trace: links/step.txt', 'mbps: 5\n    unit: kbps', /line 6: .*down.unit says how to read a trace/],
  ['step.txt', 'gone.txt', /line 5: .*down.trace cannot be used. .*gone.txt does not exist/],
  ['step.txt', 'step.txt/x', /line 5: .*down.trace cannot be used/],
  ['bulk', 'bulk, startS: 5', /line 8: .*flow 1's startS must be before the scenario ends/],
  ['  seconds', '\tseconds', /line 2: .*Tabs cannot indent it/],
  [yaml, `\`\`\`yaml\n${yaml}\`\`\``, /line 1: a Markdown fence/],
  ['bulk', 'bulk, everyS: 2', /line 8: .*flow 1's everyS is only for the workload requests/],
  ['bulk', 'constant', /line 8: .*flow 1 needs mbps/],
  ['bulk', 'constant, mbps: 1, controller: cubic', /line 8: .*flow 1's controller has nothing to do/],
  ['queueBdp: 2', 'loss: 0.01', /"loss" in down. Loss by chance is randomLoss/],
  ['queueBdp: 2', 'queueMs: 200', /another unit: queueBytes/],
  ['queueBdp: 2', 'queuePackets: 200', /another unit: queueBytes/],
  ['trace: links/step.txt', 'kbps: 500', /another unit: mbps/],
  ['queueBdp: 2', 'randomLoss: 1%', /0.01 is 1%/],
  ['queueBdp: 2', 'randomLoss: 1', /0.01 is 1%/],
  ['bulk', 'bulk, stopS: 1', /Every flow lasts until the scenario ends/],
  ['bulk', 'bulk, controller: bbr', /BBR is called stock/],
  ['bulk', 'requests, responseBytes: 1,000,000', /line 8: the comma in "1,000" ends the value/],
  ['bulk', 'bulk, receiveWindowBytes: 6000000', /power of two, .* 4194304 or 8388608/],
  ['- name', '  name', /line 1: this must be a list of scenarios/],
  [yaml, yaml + yaml, /line 9: .*name is that of an earlier scenario/],
  [yaml, `${yaml}- 5`, /line 9: in scenario 2, it needs the keys/],
])('a mistake is reported with its line and its fix (%#)', (from, to, message) => {
  expect(() => read(yaml.replace(from, to))).toThrow(message);
});

function noticesOf(changes, files = {}) {
  const notices = [];
  parseScenarios([{ ...plain, ...changes }], scratch(files), (notice) => notices.push(notice));
  return notices;
}

test('what is seldom meant draws a warning', () => {
  expect(noticesOf({ flows: [{ workload: 'requests', everyS: 5 }] })).toEqual([]);
  expect(noticesOf({ flows: [{ workload: 'requests', everyS: 4, startS: 2, controller: 'cubic' }] })).toEqual([
    expect.stringMatching(/no flow runs the candidate/),
    expect.stringMatching(/flow 1's everyS is 4 seconds and the flow lasts 3/),
  ]);
});

test('advice about a trace names keys, and delays are not taken for rates', () => {
  const traced = (text) => noticesOf({ down: { trace: 'a.csv', queueBdp: 1 } }, { 'a.csv': text });
  expect(traced('0,160\n1,180\n')).toEqual([expect.stringMatching(/give unit: kbps; unit: Mbps confirms/)]);
  expect(() => traced('0,6\n100,6\n200,6\n300,6\n')).toThrow(/\(the key timeUnit, .*\(the key unit\)/);
  for (const text of ['time_s,rtt_ms\n0,40\n1,50\n', 'time,wait (ms)\n0,40\n1,50\n', 'rtt_ms\n40\n42\n']) {
    expect(() => traced(text)).toThrow(/line 1: .*rttTrace/);
  }
});

test("a flow's name labels it, and like the default window it stays out of the hash", () => {
  const withFlow = (keys) => resolved({ flows: [{ workload: 'bulk', ...keys }] }).scenarios[0].scenario;
  const named = withFlow({ name: 'backup', receiveWindowBytes: 65_536 });
  expect(flowLabel(named.flows[0], 0)).toBe('1 backup');
  expect(scenarioHash(named)).toBe(scenarioHash(withFlow({})));
  expect(scenarioHash(withFlow({ receiveWindowBytes: 2 ** 20 }))).not.toBe(scenarioHash(named));
});

test('the limits are stated', () => {
  expect(() => parseScenarios(Array(1001).fill(plain), '.', quiet)).toThrow('the limit is 1000');
  expect(() => resolved({ flows: Array(99).fill(plain.flows[0]) })).toThrow(/flows must have at most \d+ entries/);
  expect(() => resolved({ seconds: 1e6 })).toThrow(/seconds must be at most \d+/);
});

test('the manual has every key', () => {
  const page = readFileSync(join(root, 'docs/scenarios.md'), 'utf8');
  const keys = [scenarioSchema, linkSchema, flowSchema].flatMap(({ shape }) => Object.keys(shape));
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});
