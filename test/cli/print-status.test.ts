import { expect, jest, test } from '@jest/globals';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { printCandidate } from '../../cli/print-candidate.ts';
import { printStatus } from '../../cli/print-status.ts';
import { progressWriter } from '../../cli/progress.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { detailsOf } from '../../workflows/details.ts';

function printed(print, what) {
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    print(what);
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}

const score = {
  utility: 0.2,
  throughputChange: 0.2,
  latencyChange: 0,
  lossRate: 0.01,
  stockLossRate: 0.02,
  byDomain: [],
};
const leader = (id, more) => ({ id, ...score, round: 1, proposer: 'model', ...more });
const breach = (name, more) => ({ requirement: 'suite', name, finding: `Worse in ${name}.`, rulesOut: true, ...more });
const effects = Object.fromEntries(
  'lossRate linkUse queueDelayP95Ms shareAgainstCubic latecomerShare longThroughputChange'
    .split(' ')
    .map((key) => [key, null]),
);
const finalist = (id, more) => ({
  ...{ id, confirmed: true, failure: null, warnings: [], ...effects, againstTuned: null, againstCubic: null },
  againstStock: { mean: 0.2, low: 0.1, high: 0.3, traces: 8, verdict: 'better' },
  ...more,
});
const scrutiny = (regressions, finds) => ({
  breaches: [],
  suite: { name: 'standard', scenarios: 49, regressions: regressions.map((name) => breach(name)), unclear: [] },
  challenge: { tried: 90, finds: finds.map((name) => ({ name, findings: [`Worse in ${name}.`] })) },
});
const statusWith = (more) => ({
  ...{ name: 'c', state: 'finished', round: 1, rounds: 1, generated: 1, compiled: 1, candidates: 1, evaluations: 9 },
  ...{ best: leader('a'), ranking: [leader('a')], controls: {}, proposers: [], notes: [] },
  ...more,
});
const verified = (finalists, winner = finalists[0].id) =>
  statusWith({ verification: { backend: 'virtual', winner, finalists, stock: effects, cubic: effects, notes: [] } });
const lastLine = (status) => printed(printStatus, status).trimEnd().split('\n').at(-1);
const many = Array.from({ length: 30 }, (_, index) => `s${index}`);

test.each([
  [{}, ''],
  [
    scrutiny([], []),
    ' It regresses in none of the 49 scenarios of the suite standard, and a fresh challenge found no counterexample.',
  ],
  [
    scrutiny(['x'], []),
    ' But it regresses in 1 of the 49 scenarios of the suite standard, and a fresh challenge found no counterexample.',
  ],
  [
    scrutiny([], ['y']),
    ' But a fresh challenge found 1 counterexample, though it regresses in none of the 49 scenarios of the suite standard.',
  ],
  [
    { ...scrutiny([], []), challenge: { tried: 90, finds: [], suspects: 2 } },
    ' It regresses in none of the 49 scenarios of the suite standard, and a fresh challenge found no counterexample, but left 2 suspect scenarios untested.',
  ],
])('a confirmed win ends with what the suite and the challenge found (%#)', (found, ending) => {
  expect(lastLine(verified([finalist('a', found)]))).toBe(`Confirmed: a is better than stock.${ending}`);
});

test('however much regresses, the status names the worst and stays short, and show has it all', () => {
  const finalists = ['a', 'b', 'c'].map((id) => finalist(id, scrutiny(many, many)));
  const text = printed(printStatus, verified(finalists));
  expect(text).toContain('a regresses in s0, s1, s2 and 27 more.\n  s0: Worse in s0.\n');
  expect(text).toMatch(/^c +30 +0 +30 +0$/m);
  expect(text.split('\n').length).toBeLessThan(40);

  const shown = printed(printCandidate, {
    ...{
      id: 'a',
      status: 'ok',
      reason: null,
      estimate: null,
      confirmed: null,
      parents: [],
      confirmedByDomain: [],
      reply: '',
    },
    verification: { backend: 'virtual', ...finalists[0] },
    breaches: [breach('doubtful', { rulesOut: false })],
    edits: [{ file: 'bbr.c', line: 7, worth: 0, error: 0, code: '+ Floor = 4;', neededBy: 'thin-uplink' }],
  });
  expect(shown.match(/s29: Worse/g)).toHaveLength(2);
  expect(shown).toMatch(/It meets the requirements .*\n.*in doubt.*\n {2}Scenario: doubtful/);
  expect(shown).toMatch(/^bbr.c:7 .* thin-uplink +\+ Floor = 4;$/m);
});

test('a finalist that beats stock and breaks a requirement is not said to have lost', () => {
  const broken = finalist('a', { ...scrutiny(['x'], []), confirmed: false, breaches: [breach('x')] });
  expect(printed(printStatus, verified([broken], null))).toContain('a cannot win, as it breaks a requirement:');
  expect(lastLine(verified([broken], null))).toMatch(/^No win is confirmed: a scores better than stock, but broke/);
});

test('where the verification ruled the leaders out, it does not say that no candidate met the requirements', () => {
  const breaches = [breach('x')];
  const status = {
    ...verified([finalist('a', { ...scrutiny([], []), confirmed: false, breaches })], null),
    ...{ best: null, ranking: [leader('a', { breaches })] },
    requirements: { judged: 8, ruledOut: 7, counterexamples: [] },
  };
  expect(lastLine(status)).toMatch(/^The finalists met the requirements in the search, but not on held-out/);
});

test('it says who was passed over, which leaders are ruled out, and which counterexamples joined', () => {
  const breaches = [breach('thin')];
  const text = printed(
    printStatus,
    statusWith({
      ranking: [leader('a'), leader('b', { breaches }), leader('c', { breaches })],
      requirements: {
        ...{ judged: 9, ruledOut: 8, counterexamples: [{ name: 'found-1' }] },
        passedOver: { id: 'z', utility: 0.5, breaches: [breach('deep'), breach('thin')] },
      },
    }),
  );
  expect(text.match(/model +ruled out$/gm)).toHaveLength(2);
  expect(text).toContain('Passed over: z scored highest, +0.500, but breaks 2 requirements, of which the worst is:');
  expect(text).toContain('b breaks a requirement:\n  Scenario: thin. Worse in thin.\n  That also rules out c.\n');
  expect(text).toContain('1 counterexample joined the requirements: found-1.');
});

test('the time left counts the challenges to come, and says that the suite comes before verify.minutes', () => {
  const traces = [{ domain: 'd', synthetic: { count: 5, meanMbps: 1 } }];
  const search = { samples: 2, rounds: 3, parents: 1, variants: 1 };
  const config = parseCampaign(
    { traces, proposers: [{ offline: true }], search, challenge: { keep: 1, work: 600 } },
    '.',
  );
  const now = jest.spyOn(performance, 'now').mockReturnValue(0);
  const describe = progressWriter(readInputs(config, () => {}).setup);
  const running = (more) => statusWith({ state: 'running', stage: 'screen', round: 0, rounds: 3, ...more });
  describe(running({ evaluations: 0 }), 0);
  now.mockReturnValue(6000);
  const [searching, verifying] = [
    running({ evaluations: 3000, generated: 4, candidates: 4 }),
    running({ stage: 'verify' }),
  ];
  const lines = [describe(searching, 0), describe(verifying, 0), describe(verifying, 1_800_000)];
  now.mockRestore();
  expect(lines.map((line) => line.split(' | ').at(-1))).toEqual([
    'about 30 min left, then verification',
    'the suite and the challenges, then at most 60 min',
    'at most 30 min left',
  ]);
});

test('the details for Temporal count one reply in the singular', () => {
  expect(detailsOf(statusWith({}))).toContain('1 reply, 1 compiled, 9 evaluations');
});
