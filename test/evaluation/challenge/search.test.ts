import { expect, test } from '@jest/globals';
import { counterexamplesOf } from '../../../evaluation/challenge/counterexample.ts';
import { search } from '../../../evaluation/challenge/search.ts';
import { simplerValues } from '../../../evaluation/challenge/shrink.ts';
import { modelContext } from '../../support/model-arena.js';

const plain = { mbps: 10, seconds: 10, rttMs: 50, queueBdp: 1 };
const slowWhere = (isFaulty) => (point) => (isFaulty(point) ? 500 : 1000);
const pointsOf = ({ finds }) => finds.map(({ point }) => point);
const twoModes = (_, random) => (random() < 0.3 ? 400 : 1000);

test.each([
  ['a band of RTTs', ({ rttMs }) => rttMs > 215 && rttMs < 245, [{ ...plain, rttMs: expect.closeTo(230, -1.4) }]],
  ['a band of rates', ({ mbps }) => mbps > 0.65 && mbps < 0.76, [{ ...plain, mbps: 0.7 }]],
  [
    'jitter on a short path',
    ({ jitterMs, rttMs }) => jitterMs > 3 && rttMs < 30,
    [{ ...plain, rttMs: 20, jitterMs: 20 }],
  ],
  [
    'an RTT that a step leads to',
    ({ rttMs, rttStep = 1 }) => Math.abs(rttMs * rttStep - 300) < 20,
    [{ ...plain, rttMs: 300 }],
  ],
  ['every scenario', () => true, [plain]],
])('a fault in %s is found once, in its simplest form', async (_, isFaulty, points) => {
  const searched = await search(modelContext({ candidate: slowWhere(isFaulty), work: 50 }));
  expect(pointsOf(searched)).toEqual(points);
  expect(searched).toMatchObject({ stoppedBy: 'work', work: expect.closeTo(50, -1), finds: [{ isMinimal: true }] });
});

test('two faults are two counterexamples, the worse one first', async () => {
  const candidate = ({ lumpMs, queueBdp }) => (lumpMs ? 300 : queueBdp > 8 ? 700 : 1000);
  const { finds } = await search(modelContext({ candidate, work: 40 }));
  expect(counterexamplesOf(finds).map(({ name }) => name)).toEqual(['throughput-lump', 'throughput-queue-bdp-10']);
});

test('a fault that grows with the RTT is not reported at each RTT', async () => {
  const { finds } = await search(modelContext({ candidate: ({ rttMs }) => 1000 - 0.9 * rttMs, work: 40 }));
  expect(finds).toHaveLength(1);
});

test.each([1, 2, 3])('two sides with the same two modes give no counterexample, with seed %i', async (seed) => {
  const searched = await search(modelContext({ candidate: twoModes, baseline: twoModes, work: 60, seed }));
  expect(searched.finds).toEqual([]);
  expect(searched.judged).toBeGreaterThan(300);
});

test("harm that shows only on the search's own seeds is no counterexample", async () => {
  const candidate = (_, __, seed) => (seed === 1 ? 500 : 1000);
  expect((await search(modelContext({ candidate, work: 10 }))).finds).toEqual([]);
});

test('nor is harm that compare would not fail', async () => {
  const context = modelContext({ candidate: () => 500, work: 10 });
  context.arena.compare = async () => ({ failure: null, metrics: [{ metric: 'throughputKbps', state: 'unclear' }] });
  expect((await search(context)).finds).toEqual([]);
});

test('the result follows from the seed and the work', async () => {
  const candidate = (point, random) => twoModes(point, random) * (point.rttMs > 100 ? 0.3 : 1);
  const run = (seed) => search(modelContext({ candidate, baseline: twoModes, work: 20, seed }));
  const first = await run(1);
  expect(first.finds).not.toEqual([]);
  expect(await run(1)).toEqual(first);
  expect(await run(2)).not.toEqual(first);
});

test('a signal ends it at once, and what it had confirmed stays', async () => {
  const stop = new AbortController();
  const context = modelContext({ candidate: () => 500, work: 1000, signal: stop.signal });
  const searched = await search(context, { onProgress: ({ finds }) => finds.length > 0 && stop.abort() });
  expect([searched.stoppedBy, pointsOf(searched)]).toEqual(['signal', [plain]]);
});

test('a crash is shrunk like any fault, and a hang ends the search', async () => {
  const failing = (status) => search(modelContext({ candidate: ({ codel }) => (codel ? status : 1000), work: 30 }));
  const [crashed, hung] = [await failing('crashed'), await failing('hung')];
  expect([pointsOf(crashed), crashed.stoppedBy, hung.stoppedBy]).toEqual([[{ ...plain, codel: 1 }], 'work', 'hang']);
});

test('a lead that there is no work left to confirm is counted as a suspect', async () => {
  const context = modelContext({
    candidate: () => 500,
    bounds: { mbps: 100, seconds: 10, rttMs: 50, queueBdp: 1, only: [] },
    work: 3,
  });
  expect(await search(context)).toMatchObject({ finds: [], suspects: 1 });
});

test('a baseline that always crashes judges nothing', async () => {
  const searched = await search(modelContext({ candidate: () => 1, baseline: () => 'crashed', work: 3 }));
  expect(searched).toMatchObject({ finds: [], judged: 0 });
});

test('shrinking stays within the bounds, and a space of one scenario is soon exhausted', async () => {
  const bounds = { mbps: 3, seconds: 4, rttMs: 33, queueBdp: 2, cubicFlows: 2, only: [], always: ['cubicFlows'] };
  const closed = { ...bounds, rivalsStart: false, ownStart: false, rivalRttFactor: false };
  const searched = await search(modelContext({ candidate: () => 500, bounds: closed, work: 1000 }));
  expect(searched).toMatchObject({ stoppedBy: 'exhausted', tried: 1 });
  expect(pointsOf(searched)).toEqual([{ mbps: 3, seconds: 4, rttMs: 33, queueBdp: 2, cubicFlows: 2 }]);
});

test.each([
  ['rttMs', 437, [50, 100, 200, 500, 400, 440]],
  ['rttMs', 20, [50]],
  ['rttMs', 50, []],
  ['randomLoss', 0.0123, [0.01, 0.02, 0.015, 0.012]],
  ['codel', 1, []],
])('%s of %d is simpler as %j', (name, value, values) => {
  expect(simplerValues(name, value)).toEqual(values);
});
