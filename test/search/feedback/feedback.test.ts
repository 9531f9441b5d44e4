import { expect, test } from '@jest/globals';
import { noMetrics } from '../../../campaign/outcome.ts';
import { quotedIdea } from '../../../search/feedback/feedback.ts';
import { mostToGain } from '../../../search/feedback/headroom.ts';
import { describeNetworks } from '../../../search/feedback/networks.ts';

const edit = 'UPDATE VARIABLE `kGain`:\n```c\n/*\n * Idea: a comment.\n */\nconst int kGain = 3;\n```';
const rejected = `The other two would not do. ${'One is too slow, and one needs a timer. '.repeat(10)}`;

test.each([
  ['a line before other prose', `Idea: Pace evenly.\n\n${rejected}\n\n${edit}`],
  ['a line in bold', `Idea 1: Wait.\n\n**Idea:** Pace evenly.\n\n${edit}`],
  ['a line after the edits', `${rejected}\n\n${edit}\n\nIDEA: Pace evenly.\nNote: It helped.`],
  ['a line after a draft in reasoning', `<think>\nIdea: Wait.\n</think>\nIdea: Pace evenly.\n\n${edit}`],
])('the idea is quoted from %s', (_form, reply) => {
  expect(quotedIdea(reply)).toBe('Pace evenly.');
});

test('with no such line, the choice is quoted and not what it rejects', () => {
  expect(quotedIdea(`1. Wait.\n2. Pace.\n\nI pick pacing.\n\n${rejected}\n\n${edit}`)).toMatch(/^I pick pacing\./);
});

const figures = (throughputKbps, more = {}) => ({ ...noMetrics, throughputKbps, latencyMs: 100, lossRate: 0, ...more });

/** Each row is a condition on a trace of its own, unless it names one. */
function searchedOn(rows, utility = {}) {
  const conditions = rows.map(({ domain = 'd', trace, rttMs = 100 }, index) => {
    return { domain, trace: `private-${index}`, scheduleHash: trace ?? `t${index}`, rttMs, queueBytes: 5000 };
  });
  return {
    campaign: { config: { utility: { latencyWeight: 10, ...utility } } },
    conditions,
    stockFigures: rows.map(({ stock = figures(500) }) => stock),
    ratesMbps: new Map(conditions.map(({ scheduleHash }, index) => [scheduleHash, rows[index].rates ?? [1]])),
  };
}

test('the most to gain is not where the score is worst, but where the link has room', () => {
  const searched = searchedOn([{ stock: figures(950) }, { rates: [4] }, { trace: 't1', rates: [4] }, {}]);
  const measured = [figures(900), figures(1000), figures(1100), figures(900, { latencyMs: 110 })];
  expect(mostToGain(searched, measured, 2)).toEqual([
    { index: 1, gain: expect.closeTo(5.6), cause: 'throughput', role: 'download' },
    { index: 3, gain: expect.closeTo(1.1), cause: 'latency', role: 'requests' },
  ]);
});

test('a broken cap is the chief cause, and a domain without weight has nothing to gain', () => {
  const searched = searchedOn([{}, { domain: 'other', rates: [9] }], { maxLossRate: 0.01, domains: { d: 1 } });
  const measured = [figures(900, { lossRate: 0.02 }), figures(100)];
  expect(mostToGain(searched, measured, 3)).toMatchObject([{ index: 0, cause: 'the share of packets lost' }]);
});

test('many paths are summed up in one line, and no trace is named', () => {
  const rows = Array.from({ length: 30 }, (_, index) => ({ rttMs: 10 + index, rates: [0, 2, 2, 4] }));
  const text = describeNetworks(searchedOn(rows));
  expect(text).toContain('30 traces with a mean rate of 2 Mbps');
  expect(text).toContain('25.0% of all steps carry nothing');
  expect(text.match(/^- .*/gm)).toEqual([expect.stringMatching(/^- RTT 10 to 39 ms.*throughput 0.5 Mbps/)]);
  expect(text).not.toContain('private');
});
