import { beforeAll, expect, test } from '@jest/globals';
import { failedOutcome } from '../../campaign/outcome.ts';
import { backends } from '../../evaluation/backends/index.ts';
import { Evaluator, maxDisturbances } from '../../evaluation/evaluator.ts';
import { Disturbed } from '../../evaluation/run.ts';
import { experimentHash } from '../../scenarios/experiment.ts';
import { cubicDownload, download, measurementOn, runOn } from '../../scenarios/measurement.ts';
import { builder, evaluate, linkOf, measureAll, notify, schedulesOf, shortLoad } from '../support/links.ts';

const links = [20_000, 30_000, 40_000].map((queueBytes) => linkOf([1, 0, 0, 0], queueBytes));
const experiments = links.map(({ condition }) => measurementOn(condition, shortLoad));
const { condition } = links[0];
let stock, cubic;
beforeAll(async () => ([stock, cubic] = [await builder.control('stock'), await builder.control('cubic')]));

/** The virtual backend, with the number of runs in each of its batches. */
function counting() {
  const batches = [];
  const run = (controllers, runs, context) => {
    batches.push(runs.length);
    return backends.virtual.run(controllers, runs, context);
  };
  return { ...backends.virtual, run, batches };
}

function memoryCache() {
  const outcomes = new Map();
  return {
    find: async (source, wanted) => wanted.map((experiment) => outcomes.get(source + experimentHash(experiment))),
    add: (source, experiment, outcome) => outcomes.set(source + experimentHash(experiment), outcome),
  };
}

test('only what the cache lacks is run, in one batch, and the outcomes are the same', async () => {
  const [backend, cache] = [counting(), memoryCache()];
  await evaluate(backend, stock, links, [experiments[1]], { cache });
  expect(await evaluate(backend, stock, links, experiments, { cache })).toEqual(
    await measureAll(backends.virtual, stock, links),
  );
  await evaluate(backend, stock, links, experiments, { cache });
  expect(backend.batches).toEqual([2, 4]);
});

test('nothing is run after a hang that the cache has', async () => {
  const [backend, cache] = [counting(), memoryCache()];
  cache.add(stock.sourceHash, experiments[1], failedOutcome('hung', 'earlier'));
  const outcomes = await evaluate(backend, stock, links, experiments, { cache });
  expect(outcomes.map(({ status }) => status)).toEqual(['ok', 'hung', 'skipped']);
  expect(backend.batches).toEqual([2]);
});

test('equal sources are measured once', async () => {
  const backend = counting();
  const evaluation = { backend, experiments, schedules: schedulesOf(links), seed: 1 };
  const all = [];
  for await (const outcomes of new Evaluator({ notify, jobs: 1 }).evaluateEach(
    [stock, cubic, { ...stock }],
    evaluation,
  )) {
    all.push(outcomes);
  }
  expect(all[2]).toEqual(all[0]);
  expect(all[1]).not.toEqual(all[0]);
  expect(backend.batches).toEqual([6, 6]);
});

test("a run's role decides what is read from it, wherever it stands", async () => {
  const forward = measurementOn(condition, { ...shortLoad, besideCubic: true });
  const backward = { condition, runs: forward.runs.toReversed() };
  const [first, second] = await evaluate(backends.virtual, stock, links, [forward, backward], {
    controls: { cubic: cubic.binary },
  });
  expect(first).toMatchObject({ status: 'ok', cubicHarm: expect.any(Number), firstFlowShare: null });
  expect(second).toEqual(first);
});

test('each flow gets the controller that it names', async () => {
  const beside = (rival) => ({ condition, runs: [runOn(condition, 'sharing', 5, [download, rival])] });
  const rivals = [cubicDownload, { ...download, controller: 'stock' }, download];
  const controls = { stock: stock.binary, cubic: cubic.binary };
  const [byCubic, byStock, byItself] = await evaluate(backends.virtual, stock, links, rivals.map(beside), { controls });
  expect(byStock).toEqual(byItself);
  expect(byCubic).not.toEqual(byItself);
});

test('a disturbed run is taken again and the runs before it are kept, until the experiment is given up', async () => {
  const disturbedFor = (tries) => {
    const backend = counting();
    async function* run(controllers, runs, context) {
      const calm = tries-- <= 0;
      let index = 0;
      for await (const result of backend.run(controllers, runs, context)) {
        if (!calm && ++index === runs.length) throw new Disturbed('The link was late');
        yield result;
      }
    }
    return { ...backend, realTime: true, run };
  };
  const [twice, always] = [disturbedFor(2), disturbedFor(Infinity)];
  const one = links.slice(0, 1);
  expect(await measureAll(twice, stock, one)).toEqual(await measureAll(backends.virtual, stock, one));
  expect(twice.batches).toEqual([2, 1, 1]);
  expect(await measureAll(always, stock, one)).toMatchObject([{ status: 'disturbed', reason: 'The link was late' }]);
  expect(always.batches).toHaveLength(maxDisturbances);
});

test.each([
  ['virtual', { seconds: 601 }, /at most 600 s/],
  ['realtime', { flows: Array(17).fill(download) }, /at most 16 flows/],
  ['mahimahi', { flows: [{ ...download, rttMs: 6 }] }, /all flows the same RTT/],
  ['mahimahi', { rttMs: 41 }, /RTT must be even, not 41/],
])('%s refuses %j before anything runs', async (name, change, message) => {
  const run = runOn(condition, 'download', 1, [download]);
  const asked = [experiments[0], { condition, runs: [{ ...run, scenario: { ...run.scenario, ...change } }] }];
  const backend = { ...backends[name], run: undefined };
  await expect(evaluate(backend, stock, links, asked)).rejects.toMatchObject({
    name: 'UserError',
    message: expect.stringMatching(message),
  });
});
