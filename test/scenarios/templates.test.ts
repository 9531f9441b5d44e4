import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { readCampaignConditions } from '../../scenarios/campaign-conditions.ts';
import { scenarioHash, tracesOf } from '../../scenarios/scenario.ts';
import { root } from '../support/cli.js';
import { checkProperty } from '../support/property.ts';
import { scratch } from '../support/scratch.ts';

const flows = [{ workload: 'bulk' }, { workload: 'requests', rttMs: 90 }];
const template = { name: 'api', seconds: 5, rttMs: 30, down: { mbps: 8, queueBytes: 50_000, aqm: 'codel' }, flows };
const recorded = Array.from({ length: 12 }, (_, index) => ({ name: `w${index}`, recording: `r${index % 5}` }));
const folder = scratch({
  'pair.json': JSON.stringify([template, { ...template, name: 'other' }]),
  'recordings.tsv': `file\trecording\n${recorded.map(({ name, recording }) => `${name}.txt\t${recording}\n`).join('')}`,
  ...Object.fromEntries(recorded.map(({ name }, index) => [`traces/${name}.txt`, `0 ${1 + index}\n1 2\n2 2\n`])),
});
const traces = { files: 'traces', recordings: 'recordings.tsv' };

function read(scenarios, settings = {}) {
  const config = parseCampaign({ scenarios, proposers: [{ offline: true }], ...settings }, folder);
  return readCampaignConditions(config, () => {});
}

const pathOf = ({ searched, rttMs, queueBytes }) => [Math.round(searched.meanMbps), rttMs, queueBytes];
const lacking = ({ conditions, heldOut, schedules }) =>
  [...conditions, ...heldOut]
    .flatMap(({ searched }) => tracesOf(searched.scenario))
    .filter((hash) => !schedules.has(hash));

test('a template is crossed with every rate, RTT and queue, and keeps the rest', () => {
  const { conditions } = read([{ template, mbps: [2, 4, 4], rttMs: [20, 100], queues: 2 }]);
  expect(conditions.map(pathOf)).toEqual([
    [2, 20, 10_000],
    [2, 100, 50_000],
    [4, 20, 20_000],
    [4, 100, 100_000],
  ]);
  expect(conditions[3]).toMatchObject({
    domain: 'api',
    searched: { runs: 2, scenario: { seconds: 5, down: { aqm: 'codel' }, flows } },
  });
});

test('a file is a domain of its scenarios, each as it is written', () => {
  const { conditions } = read(['pair.json']);
  expect(conditions.map((each) => [each.domain, each.trace, ...pathOf(each)])).toEqual([
    ['pair', 'api', 8, 30, 50_000],
    ['pair', 'other', 8, 30, 50_000],
  ]);
});

test('a trace takes the place of the rate, also on an up link without one of its own', () => {
  const playing = (up) => read([{ template: { ...template, up }, traces: { files: 'traces/w5.txt' }, queues: 1 }]);
  const [{ scheduleHash }] = read([], { traces: [{ domain: 'd', files: 'traces/w5.txt' }] }).conditions;
  const [lossy, thin] = [playing({ randomLoss: 0.01 }), playing({ mbps: 0.5 })];
  expect(tracesOf(lossy.conditions[0].searched.scenario)).toEqual([scheduleHash, scheduleHash]);
  expect(tracesOf(thin.conditions[0].searched.scenario)).toEqual([
    scheduleHash,
    expect.not.stringMatching(scheduleHash),
  ]);
  expect([lossy, thin].flatMap(lacking)).toEqual([]);
});

test("an entry's terms replace the campaign's, which include its weight on loss", () => {
  const termsOf = (utility) =>
    read([{ template }, { template, terms: { share: 1, lossRate: 0 } }], { utility }).conditions.map(
      ({ searched }) => searched.terms,
    );
  expect(termsOf({ lossWeight: 3 })).toEqual([{ throughputKbps: 1, latencyP90Ms: 1, lossRate: 3 }, { share: 1 }]);
  expect(termsOf({ terms: { linkUse: 2 } })[0]).toEqual({ linkUse: 2 });
});

test('no recording is on both sides, though templates and plain traces share them', () => {
  checkProperty(
    fc.property(fc.nat(), fc.constantFrom(0.2, 0.5), (seed, holdOut) => {
      const entries = [
        { template, traces, rttMs: [20, 40] },
        { file: 'pair.json', traces },
      ];
      const { conditions, heldOut } = read(entries, {
        seed,
        traces: [{ domain: 'd', ...traces }],
        verify: { holdOut },
      });
      for (const key of ['recording', 'scheduleHash']) {
        const searched = new Set(conditions.map((condition) => condition[key]));
        expect(heldOut.filter((condition) => searched.has(condition[key]))).toEqual([]);
      }
      for (const side of [conditions, heldOut])
        expect(new Set(side.map(({ domain }) => domain))).toEqual(new Set(['d', 'api', 'pair']));
      expect(conditions.length + heldOut.length).toBe(6 * recorded.length);
    }),
    8,
  );
});

test('without traces the search sees every scenario, and new paths near them are held out', () => {
  checkProperty(
    fc.property(fc.nat(), (seed) => {
      const { conditions, heldOut } = read([{ template }], { seed });
      const all = [...conditions, ...heldOut];
      expect(conditions).toHaveLength(1);
      expect(new Set(all.map(({ searched }) => scenarioHash(searched.scenario))).size).toBe(all.length);
      expect(new Set(heldOut.map(({ recording }) => recording)).size).toBeGreaterThanOrEqual(6);
      const sizesOf = ({ searched: { meanMbps, scenario }, rttMs, queueBytes }) => {
        return [meanMbps, rttMs, scenario.flows[1].rttMs, queueBytes / meanMbps / rttMs];
      };
      const own = sizesOf(conditions[0]);
      const factors = heldOut.flatMap((near) => sizesOf(near).map((size, index) => size / own[index]));
      // The rounding of an RTT adds a little to the third.
      expect(factors.filter((factor) => Math.max(factor, 1 / factor) > 1.37)).toEqual([]);
    }),
    20,
  );
});

test('each scenario of the standard suite has neighbours that can be run', () => {
  const suite = read([join(root, 'scenarios/suites/standard.yaml')], { verify: { holdOut: 0.5 } });
  expect(suite.heldOut.map(({ searched }) => searched.name).sort()).toEqual(
    suite.conditions.map(({ searched }) => searched.name).sort(),
  );
  expect(lacking(suite)).toEqual([]);
});

test('neighbours have the even RTTs that Mahimahi needs', () => {
  const { heldOut } = read([{ template }], { verify: { backend: 'mahimahi', holdOut: 0.9 } });
  expect(new Set(heldOut.map(({ rttMs }) => rttMs % 2))).toEqual(new Set([0]));
});

test('a domain is held out only if it is verified, for its weight or for a limit', () => {
  const heldDomains = (settings) => {
    const { heldOut } = read([{ template }, 'pair.json'], { utility: { domains: { api: 1 } }, ...settings });
    return [...new Set(heldOut.map(({ domain }) => domain))];
  };
  expect(heldDomains({})).toEqual(['api']);
  expect(heldDomains({ require: { limits: [{ metric: 'lossRate', max: 0, domains: 'pair' }] } })).toEqual([
    'api',
    'pair',
  ]);
  expect(heldDomains({ verify: { finalists: 0 } })).toEqual([]);
});
