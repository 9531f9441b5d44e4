import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseScenarios, readScenarios } from '../../scenarios/file/read.ts';
import { flowSchema, linkSchema, scenarioSchema } from '../../scenarios/file/schema.ts';
import { upLinkOf } from '../../scenarios/scenario.ts';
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
  ['workload', 'worklaod', /line 8: .*"worklaod" in flows\[0\]. The nearest known key is workload/],
  ['  rttMs', '  mbps: 5\n  rttMs', /line 3: .*Or move it under down or up/],
  ['rttMs: 40', 'rttMs: 40ms', /line 3: .*rttMs must be a number, not the text "40ms"/],
  ['queueBdp: 2', 'queueBdp: 2\n    mbps: 5', /line 5: .*down.trace cannot stand beside mbps/],
  ['    queueBdp: 2\n', '', /line 4: .*down needs queueBytes or queueBdp/],
  ['queueBdp: 2', 'queueBdp: 0.001', /line 6: .*down.queueBdp gives a queue of 60 bytes/],
  ['trace: links/step.txt', 'mbps: 5\n    unit: kbps', /line 6: .*down.unit says how to read a trace/],
  ['step.txt', 'gone.txt', /line 5: .*down.trace cannot be used. .*gone.txt does not exist/],
  ['step.txt', 'step.txt/x', /line 5: .*down.trace cannot be used/],
  ['bulk', 'bulk, startS: 5', /line 8: .*flows\[0\].startS must be before the scenario ends/],
  ['  seconds', '\tseconds', /line 2: .*Tabs cannot indent it/],
  [yaml, `\`\`\`yaml\n${yaml}\`\`\``, /line 1: a Markdown fence/],
  ['bulk', 'bulk, everyS: 2', /line 8: .*flows\[0\].everyS is only for the workload requests/],
  ['bulk', 'constant', /line 8: .*flows\[0\] needs mbps/],
  ['bulk', 'constant, mbps: 1, controller: cubic', /line 8: .*flows\[0\].controller has nothing to do/],
  ['- name', '  name', /line 1: this must be a list of scenarios/],
  [yaml, yaml + yaml, /line 9: .*name is that of an earlier scenario/],
  [yaml, `${yaml}- 5`, /line 9: in scenario 2, it needs the keys/],
])('a mistake is reported with its line and its fix (%#)', (from, to, message) => {
  expect(() => read(yaml.replace(from, to))).toThrow(message);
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
