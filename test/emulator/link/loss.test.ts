import { describe, expect, test } from '@jest/globals';
import { burst, drive, droppedIds, full, stream } from './drive.ts';

const directions = [
  ['down', { place: 'down delay', lastPlace: 'down bottleneck' }],
  ['up', { place: 'up bottleneck', lastPlace: 'up delay' }],
];

const burstLengths = (ids) =>
  ids.reduce((lengths, id, index) => {
    lengths.push(id === ids[index - 1] + 1 ? lengths.pop() + 1 : 1);
    return lengths;
  }, []);

describe.each([
  ['random loss', { randomLoss: 0.1 }, 1 / 0.9],
  ['loss in bursts', { burstLoss: { share: 0.1, meanPackets: 4 } }, 4],
])('%s', (_name, keys, meanPackets) => {
  const run = (places, more) => drive({ ...places, ...keys, queueBytes: 1e8, sends: burst(2000), ...more });

  test.each(directions)('takes its share %s, ahead of the queue and apart from its drops', async (way, places) => {
    const { dropped, [way]: summary } = await run(places, { sends: burst(40_000) });
    expect(dropped.length / 40_000).toBeCloseTo(0.1, 1.7);
    const lengths = burstLengths(dropped);
    expect(dropped.length / lengths.length / meanPackets).toBeCloseTo(1, 0.8);
    // Lengths are geometric: a burst is as likely to end at its first packet as at any other.
    expect(lengths.filter((length) => length === 1).length / lengths.length).toBeCloseTo(1 / meanPackets, 1);
    expect(summary).toMatchObject({ lost: dropped.length, arrived: 40_000 - dropped.length, dropped: 0 });
  });

  test('the seed and the direction say which packets', async () => {
    const [[, down], [, up]] = directions;
    const { dropped } = await run(down);
    expect((await run(down)).dropped).toEqual(dropped);
    expect((await run(down, { seed: 2 })).dropped).not.toEqual(dropped);
    expect((await run(up)).dropped).not.toEqual(dropped);
  });

  test('spares the other direction', async () => {
    expect((await run(directions[1][1], { up: { queueBytes: 1e8 } })).dropped).toEqual([]);
  });
});

describe('the policer', () => {
  // A full packet is 1,500 bytes to it, so 1.2 Mbps is one in 10 ms.
  const policer = { mbps: 1.2, burstBytes: 4500 };

  test.each([
    ['is full at first', burst(5), [3, 4]],
    ['passes a packet once it has earned all of it', [...burst(3), [9, full], [10, full], [10, full]], [3, 5]],
    ['saves no more than its bucket', [...burst(3), ...burst(4, 900)], [6]],
    ['passes a small packet where it dropped a large one', [...burst(3), [5, full], [5, 722], [5, 0]], [3, 5]],
  ])('%s', async (_rule, sends, dropped) => {
    expect(await droppedIds({ policer, sends })).toEqual(dropped);
  });

  test.each(directions)('passes its burst and its rate %s, and counts the rest as drops', async (way, places) => {
    const { [way]: summary } = await drive({ ...places, policer, sends: stream(1, 0, 801) });
    expect(summary).toMatchObject({ arrived: 801, dropped: 801 - 3 - 80, lost: 0, queueDelayP95Ms: 1 });
  });
});
