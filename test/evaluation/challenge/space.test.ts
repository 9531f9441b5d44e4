import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { CounterexampleFile, writeChallenge } from '../../../evaluation/challenge/counterexample-file.ts';
import { packetsOf } from '../../../evaluation/challenge/space/cost.ts';
import { dimensionNames, dimensions, featuresOf } from '../../../evaluation/challenge/space/dimensions.ts';
import { parseSpace, readSpace } from '../../../evaluation/challenge/space/read-space.ts';
import { drawPoint } from '../../../evaluation/challenge/space/sample.ts';
import { scenarioOf } from '../../../evaluation/challenge/space/scenario-of.ts';
import { findMistakes } from '../../../scenarios/file/mistakes.ts';
import { readScenarios } from '../../../scenarios/file/read.ts';
import { flowSchema, linkSchema, scenarioSchema, traceReading } from '../../../scenarios/file/schema.ts';
import { seededRandom } from '../../../statistics/random.ts';
import { scratch } from '../../support/scratch.ts';

function draws(bounds, count) {
  const [space, random] = [parseSpace(bounds), seededRandom('space')];
  return Array.from({ length: count }, () => drawPoint(space, random));
}

const byDefault = draws({}, 3000);

test('the default space has the keys of a scenario file, and no run over the bound on cost', () => {
  const scenarios = byDefault.map((point) => scenarioOf(point).scenario);
  const unused = (schema, parts) => Object.keys(schema.shape).filter((key) => !parts.some((part) => key in part));
  expect(unused(scenarioSchema, scenarios)).toEqual(['name', 'description']);
  // A name is only a label, and every client keeps MsQuic's own receive window.
  expect(
    unused(
      flowSchema,
      scenarios.flatMap(({ flows }) => flows),
    ),
  ).toEqual(['name', 'receiveWindowBytes']);
  // These only say how to read a user's own trace.
  expect(
    unused(
      linkSchema,
      scenarios.map(({ down }) => down),
    ),
  ).toEqual([...Object.keys(traceReading), 'traceOffsetS']);
  expect(Math.max(...byDefault.map(packetsOf))).toBeLessThanOrEqual(300_000);
});

test.each([
  ['rttMs', 7, 900],
  ['mbps', 0.11, 900],
  ['queueBdp', 0.11, 28],
])('every band of 8%% about a value of %s has draws', (name, low, high) => {
  for (let centre = low; centre < high; centre *= 1.1) {
    expect([centre, byDefault.some((point) => Math.abs(point[name] / centre - 1) <= 0.08)]).toEqual([centre, true]);
  }
});

test('at the widest bounds too, each scenario that is written reads back', () => {
  const widest = Object.fromEntries(
    dimensionNames.flatMap((name) => (dimensions[name].limits ? [[name, dimensions[name].limits]] : [])),
  );
  const crowded = draws({ ...widest, only: ['rateStep', 'rttSwing'], maxQueueMs: 1e7 }, 40);
  const found = [...byDefault.slice(0, 60), ...crowded].map((point, index) => ({
    name: `s${index}`,
    regressions: [],
    ...scenarioOf(point),
  }));
  for (const { name, scenario } of found) expect(findMistakes([{ name, ...scenario }])).toEqual([]);
  const path = join(scratch(), 'new/found.yaml');
  writeChallenge(new CounterexampleFile(path), { candidate: 'a\n- b', baseline: 'stock', seed: 1 }, found);
  const warnings = [];
  expect(readScenarios(path, (warning) => warnings.push(warning)).scenarios).toHaveLength(found.length);
  expect(warnings.filter((warning) => !warning.includes(': read as RTTs.'))).toEqual([]);
  expect(readFileSync(path, 'utf8')).toMatch(/^# Scenarios in which a - b does worse/);
});

test('bounds hold for every draw, and for every RTT that a scenario passes through', () => {
  const points = draws(
    { rttMs: [20, 80], mbps: 5, only: ['rttStep'], always: ['fqCodel'], randomLoss: [0.01, 0.02] },
    200,
  );
  const scenarios = points.map((point) => scenarioOf(point).scenario);
  const rtts = scenarios.flatMap(({ rttMs, rttSteps = [] }) => [rttMs, ...rttSteps.map((step) => step.rttMs)]);
  expect([Math.min(...rtts), Math.max(...rtts)]).toEqual([20, 80]);
  expect(new Set(scenarios.map(({ down }) => `${down.mbps} ${down.aqm}`))).toEqual(new Set(['5 fq_codel']));
  expect(new Set(points.flatMap(featuresOf))).toEqual(new Set(['fqCodel', 'ecn', 'randomLoss', 'rttStep']));
});

test.each([
  ['mbps: 5\nrtt: [1, 2]', 'line 2: unknown key "rtt". The nearest known key is rttMs.'],
  ['rttMs: [80, 20]', 'line 1: rttMs must be a whole number from 2 to 2000, or [low, high] within that.'],
  ['rttMs: false', 'rttMs must be a whole number'],
  ['randomLoss: 0', 'To leave it out, write false.'],
  ['codel: 1', 'codel is a switch'],
  ['always: [ecn]', 'needs codel or fqCodel'],
  ['always: [codel, fqCodel]', 'no scenario has together'],
  ['always: [codel]\ncodel: false', 'which is also false'],
  ['only: [wifi]', 'only[0]'],
  ['- name: a', 'a space is a mapping of bounds'],
])('the space %j is refused', (text, words) => {
  expect(() => readSpace(join(scratch({ 'space.yaml': text }), 'space.yaml'))).toThrow(words);
});

test('a space in which nothing fits says what to widen', () => {
  expect(() => draws({ mbps: 1000, seconds: 60, responseBytes: false }, 1)).toThrow('maxPackets');
});
