import { expect, test } from '@jest/globals';
import { burst, drive, full, inOrder, stream, upTo } from './drive.ts';

const run = (scenario) => drive({ aqm: 'fq_codel', queueBytes: 1e8, ...scenario });

async function flowOrder(scenario) {
  const { delivered } = await run(scenario);
  return delivered.map(({ id }) => scenario.sends[id][2]);
}

test('with one flow it is CoDel', async () => {
  const sends = inOrder(burst(300), stream(2, 400, 700));
  const [alone, codel] = [await run({ sends }), await run({ sends, aqm: 'codel' })];
  expect(alone).toEqual(codel);
  expect(alone.dropped.length).toBeGreaterThan(5);
});

test('sixteen flows take turns, however much each has sent', async () => {
  const sends = upTo(16).flatMap((flow) => burst(3 + flow, 0, full, flow));
  expect(await flowOrder({ sends, endMs: 48 })).toEqual([...upTo(16), ...upTo(16), ...upTo(16)]);
});

test('a turn is counted in bytes', async () => {
  const sends = [...burst(8, 0, 1504 / 4 - 32, 0), ...burst(2, 0, full, 1)];
  expect(await flowOrder({ sends })).toEqual([0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
});

test('a flow that builds no queue goes first, and CoDel drops only from those that do', async () => {
  const sparse = upTo(40).map((index) => [10 + index * 20, 100, 3]);
  const sends = inOrder(...upTo(3).map((flow) => burst(500, 0, full, flow)), sparse);
  const { delivered, dropped } = await run({ sends });
  const waitsMs = delivered.filter(({ id }) => sends[id][2] === 3).map(({ id, ms }) => ms - sends[id][0]);
  // It waits for the next chance, and for no packet but one that is already being sent.
  expect(waitsMs.filter((ms) => ms <= 2)).toHaveLength(40);
  expect(new Set(dropped.map((id) => sends[id][2]))).toEqual(new Set([0, 1, 2]));
});

test('flows that keep running empty cannot starve an old one', async () => {
  const halves = upTo(90).flatMap((ms) => [1, 2].map((flow) => [ms, 720, flow]));
  const order = await flowOrder({ sends: inOrder(burst(100), halves), endMs: 90 });
  expect(order.filter((flow) => flow === 0).length).toBeGreaterThanOrEqual(30);
});

test.each([
  ['half', 10, 5],
  ['at most 64', 200, 64],
])('over its limit it drops %s of the packets of the longest queue, from the head', async (_case, held, drops) => {
  const sends = [...burst(held, 0, full, 5), ...burst(1, 0, full, 0)];
  expect((await run({ sends, queueBytes: held * 1504, endMs: 0 })).dropped).toEqual(upTo(drops));
});
