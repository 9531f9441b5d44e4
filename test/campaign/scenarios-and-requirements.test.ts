import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { refusedChange } from '../../campaign/changes.ts';
import { readCampaign } from '../../campaign/read-campaign.ts';
import { UserError } from '../../campaign/user-error.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { scratch } from '../support/scratch.ts';

const scenario = '{ name: api, seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 1 }, flows: [{ workload: bulk }] }';
const entry = (more = '') => `scenarios: [{ template: ${scenario}, ${more} }]\n`;
const limit = (keys) => `${entry()}require: { limits: [{ ${keys} }] }\n`;
const traces = 'traces: [{ domain: api, synthetic: { count: 1, meanMbps: 1 } }]\n';
const files = {
  'suite.yaml': `- ${scenario}`,
  'moved.yaml': `- ${scenario}`,
  'other.yaml': `- ${scenario.replace('40', '50')}`,
  'space.yaml': 'rttMs: 50',
};

function setupOf(text) {
  const folder = scratch({ ...files, 'c.yaml': `proposers: [{ offline: true }]\n${text}` });
  return JSON.parse(JSON.stringify(readInputs(readCampaign(join(folder, 'c.yaml')), () => {}).setup));
}

test.each([
  ['scenarios:\ntraces:\n', 'line 3: traces is missing. Give it, or scenarios.'],
  ['traces: []', 'traces must not be empty. Give it, or scenarios.'],
  [`scenarios: [${scenario}]`, 'line 2: scenarios[0] is a scenario. Put its keys under template.'],
  ['scenarios: [{ domain: a }]', 'scenarios[0] needs one of the keys file, template.'],
  ['scenarios: [none.yaml]', 'none.yaml does not exist'],
  [entry().replace('seconds', 'secs'), 'scenarios[0].template: in scenario "api", unknown key "secs"'],
  [entry().replace('bulk', 'bulk, controller: cubic'), 'runs the candidate. Add one without the key controller.'],
  [entry('mbps: fast'), 'scenarios[0].mbps must be a number above 0, or a list of them.'],
  [entry('mbps: 2, traces: { files: t }'), 'scenarios[0].mbps cannot stand beside traces.'],
  [entry('traces: {}'), 'scenarios[0].traces needs either files or synthetic.'],
  [
    'scenarios: [{ file: suite.yaml, mbps: 1, queues: [1, 0.1] }]',
    /suite.yaml, line 1: .* 500 bytes.*\nThat is where scenarios\[0\] crosses it with 1 Mbps, a queue of 0.1 BDP\./,
  ],
  [
    entry(['mbps', 'rttMs', 'queues'].map((key) => `${key}: [${Array.from(Array(18), (_, n) => n + 2)}]`)),
    'scenarios[0] gives 5832 scenarios, and the limit is 5000.',
  ],
  [entry() + traces, 'scenarios[0].domain is "api", which is a domain of traces too.'],
  [entry('terms: { throughput: 1 }'), 'The nearest known key is throughputKbps.'],
  [entry('terms: { latencyMs: 1 }'), 'would always score 0. They have: throughputKbps,'],
  [entry('terms: { lossRate: 0 }'), 'No term has a weight above 0'],
  [`${traces}utility: { terms: { lossRate: 1 } }`, 'line 3: utility.terms scores scenarios, and there are none.'],
  [limit('metric: lossRate'), 'line 3: require.limits[0] needs min, max or both.'],
  [limit('metric: linkUse, min: 0.9, max: 0.8'), 'has a min above its max.'],
  [limit('metric: lossRate, max: 2'), 'lossRate is a share: 0.01 is 1%.'],
  [limit('metric: lossRate, max: 0, domains: API'), 'is no domain of traces or scenarios. The nearest is api.'],
  [limit('metric: cubicHarm, max: 0'), 'require.limits[0] is on cubicHarm, which none of its conditions measures.'],
  [
    limit('metric: latencyP90Ms, max: 1.05'),
    "has a bound of 1.05 ms. For a multiple of stock's figure, add of: stock.",
  ],
  [limit('metric: latencyP90Ms, max: 500, of: stock'), 'For 500 ms, remove of: stock.'],
  [entry().replace('seconds', 'mbps: [1, 2], seconds'), 'beside the key template or file.'],
  [`${entry()}objective: {}`, 'The key for that is utility.'],
  [`${entry()}challenge: false`, 'To keep no counterexamples, give { keep: 0 }.'],
  [`${entry()}challenge: { space: { mbps: 1 } }`, 'Put the bounds in a file, and give its path.'],
  [`${entry()}verify: { suite: [standard, wan] }`, 'The verification also runs all those of require.suite.'],
  [`${entry()}suite: standard`, 'Move it under require or verify.'],
  [`${entry()}require: { suite: standrad }`, 'Check the path, or name a suite: standard or wan.'],
  [`${entry()}verify: { suite: space.yaml }`, 'space.yaml, line 1: this must be a list of scenarios'],
  [`${entry()}challenge: { space: suite.yaml }`, 'suite.yaml, line 1: a space is a mapping of bounds'],
])('mistake %# is named before anything starts', (text, message) => {
  expect(() => setupOf(text)).toThrow(UserError);
  expect(() => setupOf(text)).toThrow(message);
});

test('a list that is commented out is absent, and a limit may name a domain that looks like a number', () => {
  expect(setupOf(`${entry()}traces:\nrequire:\n`).conditions).toHaveLength(1);
  const { config } = setupOf(limit('metric: lossRate, max: 0, domains: [05]').replace('api', '05'));
  expect(config.require.limits[0].domains).toEqual(['05']);
});

const begun = `scenarios: [{ file: suite.yaml, domain: api, runs: 2 }]
utility: { tailWeight: 0.2 }
require: { suite: suite.yaml, limits: [{ metric: lossRate, max: 0.1 }] }
challenge: { work: 5, space: space.yaml }
verify: { suite: suite.yaml }`;

test.each([
  [/suite\.yaml/g, 'moved.yaml', undefined],
  ['work: 5', 'work: 5, keep: 3', undefined],
  ['file: suite', 'file: other', 'scenarios'],
  ['runs: 2', 'runs: 3', 'scenarios'],
  ['0.2', '0.3', 'utility.tailWeight'],
  ['0.1', '0.2', 'require.limits[0].max'],
  ['suite.yaml, limits', 'other.yaml, limits', 'require.suite'],
  ['work: 5', 'work: 5, keep: 0', 'challenge.keep'],
  [', space: space.yaml', '', 'challenge.space'],
  ['suite.yaml }', 'standard }', 'verify.suite'],
])('in a campaign under way, the edit of %s to %s is refused by the key %s', (from, to, key) => {
  expect(refusedChange(setupOf(begun), setupOf(begun.replace(from, to)), [0], 0)).toBe(key);
});

test('a named suite that an upgrade has changed is no edit', () => {
  const setup = setupOf(`${entry()}require: { suite: standard }`);
  expect(refusedChange({ ...setup, requiredSuite: setup.requiredSuite.slice(1) }, setup, [0], 0)).toBeUndefined();
});

test('several suites are required together, and scenarios of one name stay apart', () => {
  const { requiredSuite } = setupOf(`${entry()}require: { suite: [standard, suite.yaml, other.yaml] }`);
  expect(requiredSuite.map(({ name }) => name)).toContain('thin-uplink');
  expect(requiredSuite.slice(-2)).toMatchObject([
    { name: 'api', scenario: { rttMs: 40 } },
    { name: 'api (3)', scenario: { rttMs: 50 } },
  ]);
});
