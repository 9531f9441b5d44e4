import { expect, test } from '@jest/globals';
import { experimentHash } from '../../scenarios/experiment.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { experimentKey, measurementKey } from '../../search/measurement-key.ts';

const condition = {
  trace: 't',
  domain: 'd',
  recording: 'r',
  scheduleHash: 'ab'.repeat(32),
  rttMs: 40,
  queueBytes: 9000,
};
const load = { downloads: 1, downloadS: 10, requestsS: 30 };

test('a plain measurement has the key that stores of format 1 know it by, whatever its names', () => {
  expect(measurementKey(condition, load)).toBe('abababababababab:40:9000');
  expect(measurementKey({ ...condition, trace: 'other', randomLoss: 0.01 }, load)).toBe(
    'abababababababab:40:9000:0.01',
  );
});

// If this fails, the short key has come to stand for other runs than those stored under it.
test('the short key stands for these runs and no others', () => {
  const path = { rttMs: 40, down: { trace: condition.scheduleHash, queueBytes: 9000 } };
  const seeded = (draw) => [condition.scheduleHash, 40, 9000, draw];
  const beside = [{ workload: 'bulk' }, { workload: 'bulk', controller: 'cubic' }];
  expect(measurementOn(condition, { ...load, besideCubic: true }).runs).toEqual([
    { role: 'download', seedParts: seeded(0), scenario: { ...path, seconds: 10, flows: [{ workload: 'bulk' }] } },
    {
      role: 'besideCubic',
      seedParts: seeded('beside Cubic'),
      scenario: { ...path, seconds: 10, flows: beside, rivals: true },
    },
    {
      role: 'requests',
      seedParts: seeded('requests'),
      scenario: { ...path, seconds: 30, flows: [{ workload: 'requests' }] },
    },
  ]);
});

test.each([
  ['a field that the short key does not spell out', (run) => (run.scenario.down.aqm = 'codel')],
  ['another role', (run) => (run.role = 'long')],
  ['another seed', (run) => run.seedParts.push(1)],
])('with %s, the key is the hash', (_name, change) => {
  const experiment = measurementOn(condition, load);
  change(experiment.runs[0]);
  expect(experimentKey(experiment, load)).toBe(experimentHash(experiment));
  expect(experimentHash(experiment)).not.toBe(experimentHash(measurementOn(condition, load)));
});
