import { expect, test } from '@jest/globals';
import { scenarioHash } from '../../scenarios/scenario.ts';

const down = { trace: 'c0ffee', queueBytes: 50_000 };
const scenario = { seconds: 10, rttMs: 40, down, flows: [{ workload: 'bulk' }] };

test('the order of keys, and a default that is written out, leave the hash alone', () => {
  const spelled = {
    flows: [{ startS: 0, controller: 'candidate', workload: 'bulk' }],
    up: down,
    down: { randomLoss: 0, queueBytes: 50_000, trace: 'c0ffee' },
    rttMs: 40,
    seconds: 10,
  };
  expect(scenarioHash(spelled)).toBe(scenarioHash(scenario));
});

test('every field changes the hash, also one that no code knows of', () => {
  const links = [{ trace: 'bad' }, { queueBytes: 50_001 }, { randomLoss: 0.01 }, { later: 1 }];
  const flows = [{ workload: 'requests' }, { controller: 'cubic' }, { startS: 1 }, { later: 1 }];
  const changes = [
    ...[{}, { seconds: 11 }, { rttMs: 41 }, { later: 1 }, { flows: [...scenario.flows, ...scenario.flows] }],
    ...links.flatMap((link) => [{ down: { ...down, ...link } }, { up: { ...down, ...link } }]),
    ...flows.map((flow) => ({ flows: [{ workload: 'bulk', ...flow }] })),
  ];
  expect(new Set(changes.map((change) => scenarioHash({ ...scenario, ...change }))).size).toBe(changes.length);
});
