import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseCampaign } from '../../../campaign/read-campaign.ts';
import { noMetrics } from '../../../campaign/outcome.ts';
import { objective } from '../../../evaluation/objective.ts';
import { describeGoal } from '../../../proposers/brief/goal.ts';
import { describeTransport } from '../../../proposers/brief/transport.ts';
import { typicalPrompt } from '../../../proposers/brief/typical-prompt.ts';
import { plainTemplate } from '../../../proposers/prompt.ts';
import { scratch } from '../../support/scratch.ts';

const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
const configOf = (settings = {}) =>
  parseCampaign({ name: 'c', traces, proposers: [{ offline: true }], ...settings }, '.');

test.each([{}, { latencyWeight: 0, lossWeight: 3 }, { lossWeight: 2, queueDelayWeight: 0.5, cubicHarmWeight: 0.25 }])(
  'the formula for %j gives the score that the campaign gives',
  (utility) => {
    const config = configOf({ utility });
    const own = {
      ...noMetrics,
      throughputKbps: 1500,
      latencyMs: 101,
      lossRate: 0.1,
      queueDelayP95Ms: 70,
      cubicHarm: 0.3,
    };
    const stock = {
      ...noMetrics,
      throughputKbps: 1000,
      latencyMs: 100,
      lossRate: 0.04,
      queueDelayP95Ms: 50,
      cubicHarm: 0.2,
    };
    const names = {
      throughput: 'throughputKbps',
      latency: 'latencyMs',
      'the share of packets lost': 'lossRate',
      'the p95 queue delay in ms': 'queueDelayP95Ms',
      'the harm to a Cubic flow': 'cubicHarm',
    };
    let formula = /score = ([^`]*)/
      .exec(describeGoal(config))[1]
      .replace("stock's latency + stock's p95 queue delay", stock.latencyMs + stock.queueDelayP95Ms);
    for (const [words, name] of Object.entries(names)) {
      formula = formula.replace(new RegExp(`${words} (.) stock's`), `${own[name]} $1 ${stock[name]}`);
    }
    expect(new Function(`return (${formula})`)()).toBeCloseTo(objective(own, stock, config.utility), 12);
  },
);

test('what has no weight is said to have none, and a cap is a requirement', () => {
  expect(describeGoal(configOf())).toContain('no term for the share of packets lost, the p95 queue delay in ms or');
  const capped = describeGoal(configOf({ utility: { maxLossRate: 0.02 }, load: { downloads: 2, downloadS: 7 } }));
  expect(capped).toContain('where the share of packets lost is above 0.02, the score is at most 0');
  expect(capped).toContain('no term for the p95 queue delay');
  expect(capped).toContain('2 downloads of 7 s');
});

test('the rules of a required review are among the requirements', () => {
  expect(describeGoal(configOf({ require: { review: ['floating-point'] } }))).toMatch(
    /Requirements:[^]*no floating point/,
  );
});

test('the structs are those of the MsQuic in use', async () => {
  const msquic = scratch();
  for (const folder of ['src/core', 'src/inc']) mkdirSync(join(msquic, folder), { recursive: true });
  const header = [
    '#ifndef GUARD',
    'typedef struct QUIC_ACK_EVENT {\n\n    //\n    // Its meaning.\n    //\n    int Novel;\n} QUIC_ACK_EVENT;',
    'typedef struct QUIC_PATH {\n    int NovelRtt;\n    int Unrelated;\n} QUIC_PATH;',
    '#endif',
  ];
  writeFileSync(join(msquic, 'src/core/any.h'), header.join('\n').replaceAll('\n', '\r\n'));
  const text = await describeTransport('bbr', msquic);
  expect(text).toContain('{\n    // Its meaning.\n    int Novel;\n} QUIC_ACK_EVENT;');
  expect(text).toContain('int NovelRtt;');
  expect(text).not.toContain('Unrelated');
});

test("the paper's strategy and a user's own prompt have no brief", async () => {
  const promptOf = (settings, promptTemplate = null) =>
    typicalPrompt({ config: configOf(settings), promptTemplate }, () => {});
  const plain = await promptOf({ search: { strategy: 'paper' } });
  expect(plain.startsWith(plainTemplate.slice(0, plainTemplate.indexOf('{{source}}')))).toBe(true);
  expect(await promptOf({}, plainTemplate)).toBe(plain);
  expect(await promptOf({})).toMatch(
    /QUIC_SENT_PACKET_METADATA \{[^]*uint64_t SmoothedRtt;[^]*\nIdea: [^]*\n# Source\n/,
  );
});
