import { expect, test } from '@jest/globals';
import { fromConditionBackend } from '../../evaluation/backends/by-condition.ts';
import { backends as builtIn } from '../../evaluation/backends/index.ts';
import { download, measurementOn, scenarioOn } from '../../scenarios/measurement.ts';
import { verificationOn } from '../../scenarios/verification.ts';
import { deriveSeed } from '../../statistics/random.ts';
import { backends } from '../../workers/backends.ts';
import { builder, evaluate, linkOf, notify, shortLoad, withLoss } from '../support/links.ts';

const link = withLoss(linkOf([1, 0, 0, 0, 0, 0], 20_000), 0.01);
const { condition } = link;

test("the exported backends take a condition's runs", async () => {
  const { binary } = await builder.control('cubic');
  const runs = [
    { ...link, kind: 'download', seconds: 2, seed: 1, recorded: true },
    { ...link, kind: 'requests', seconds: 1, seed: 1 },
    { ...link, kind: 'download', seconds: 2, seed: 1, rivalStartMs: 700 },
  ];
  const results = [];
  for await (const result of backends.virtual.run([binary, binary], runs, { notify })) results.push(result);
  const [downloaded, requested, shared] = results;
  expect(downloaded.flows[0].receivedBytes).toBeGreaterThan(100_000);
  expect(downloaded.recording.steps.length).toBeGreaterThan(20);
  expect(requested.flows[0].requests).toBeGreaterThan(3);
  expect(shared.flows[1].firstByteUs - shared.flows[0].firstByteUs).toBeGreaterThan(400_000);
});

test("a backend of the user's own gets a condition's runs, and its results count", async () => {
  const stock = await builder.control('stock');
  const own = {
    realTime: false,
    seen: [],
    prepare: backends.virtual.prepare,
    run(controllers, runs, context) {
      this.seen.push(...runs);
      return backends.virtual.run(controllers, runs, context);
    },
  };
  const experiments = [measurementOn(condition, shortLoad), verificationOn['versus-self'](condition)];
  const outcomesUnder = (backend) => evaluate(backend, stock, [link], experiments);
  expect(await outcomesUnder(fromConditionBackend(own))).toEqual(await outcomesUnder(builtIn.virtual));
  const seedOf = (draw) => deriveSeed(1, condition.scheduleHash, 100, 20_000, draw);
  expect(own.seen).toStrictEqual([
    { ...link, kind: 'download', seconds: 2, seed: seedOf(0) },
    { ...link, kind: 'requests', seconds: 1, seed: seedOf('requests') },
    { ...link, kind: 'download', seconds: 30, seed: seedOf(0), rivalStartMs: 10_000 },
  ]);
});

test('it is refused a scenario that such a run cannot say, which a built-in backend still takes', () => {
  const scenario = { ...scenarioOn(condition, 1, [download]), up: { trace: condition.scheduleHash, queueBytes: 5000 } };
  expect(fromConditionBackend({ ...backends.virtual, run() {} }).refusal(scenario)).toMatch(/one trace, RTT and queue/);
  expect(fromConditionBackend({ ...backends.virtual }).refusal(scenario)).toBeUndefined();
});
