import { describe, expect, test } from '@jest/globals';
import { burst, deliveryMs, drive, droppedIds, full, stream } from './drive.ts';

describe('the schedule', () => {
  test.each([
    ['a chance delivers 1,504 bytes', [1], burst(3), [1, 2, 3]],
    ['a millisecond may have several chances', [2, 0, 1], burst(3), [1, 1, 3]],
    ['small packets share a chance, at 32 bytes over their payload', [1], burst(3, 0, 720), [1, 1, 2]],
    [
      'a packet that is one byte too long spans two chances',
      [1, 0, 0, 1],
      [
        [0, 720],
        [0, 721],
      ],
      [1, 4],
    ],
    ['the rest of the second chance goes to the next packet', [1], burst(3, 0, 968), [1, 2, 2]],
    ['unused chances are lost', [1], burst(3, 50), [51, 52, 53]],
    ['the unused part of a chance is lost', [1], [[0, 8], ...burst(2, 1)], [1, 2, 3]],
    ['a packet misses the chance of the millisecond in which it arrives', [0, 0, 1], burst(1, 3), [6]],
    ['it repeats at its end', [0, 1, 0, 0, 1], burst(5), [2, 5, 7, 10, 12]],
    [
      'it keeps its phase while the link is idle',
      [0, 1, 0, 0, 0],
      [
        [0, full],
        [503, full],
      ],
      [2, 507],
    ],
    ['the most chances that a millisecond can have all count', [65535], burst(600), Array(600).fill(1)],
  ])('%s', async (_rule, chances, sends, expectedMs) => {
    expect(await deliveryMs({ chances, sends })).toEqual(expectedMs);
  });
});

describe('the queue', () => {
  test.each([
    ['fills to its last byte', 3008, burst(3), [2]],
    ['drops the arrival that would take it one byte past its size', 3007, burst(3), [1, 2]],
    ['counts bytes, so a small packet fits where a large one did not', 1604, [...burst(2), [0, 68], [0, 1]], [1, 3]],
    ['has room again once a packet has left', 1504, [...burst(2), ...burst(2, 1)], [1, 3]],
    [
      'drops everything if it is smaller than a packet',
      1000,
      [
        [0, full],
        [9, full],
      ],
      [0, 1],
    ],
    ['no longer holds a packet that has had part of a chance', 2000, [...burst(2, 0, 968), [1, full]], []],
  ])('%s', async (_rule, queueBytes, sends, dropped) => {
    expect(await droppedIds({ queueBytes, sends })).toEqual(dropped);
  });

  test('each direction has one of the full size, on the same schedule', async () => {
    for (const place of ['down bottleneck', 'up bottleneck']) {
      expect(await deliveryMs({ place, chances: [0, 1], queueBytes: 3008, sends: burst(3) })).toEqual([2, 4]);
    }
  });
});

describe('the delay', () => {
  test.each([
    ['down delay', 100, 50],
    ['up delay', 100, 50],
    ['down delay', 25, 12],
    ['up delay', 25, 13],
  ])('the %s of a round trip of %i ms is %i ms, with no limit of rate or size', async (place, rttMs, delayMs) => {
    const sends = [...burst(3), [7, 1]];
    expect(await deliveryMs({ place, rttMs, queueBytes: 1, sends })).toEqual([delayMs, delayMs, delayMs, 7 + delayMs]);
  });
});

test.each([
  ['down delay', 53],
  ['down bottleneck', 10],
])('the %s says when it next has work, and holds the packet until then', async (place, dueMs) => {
  const scenario = { place, chances: [0, 0, 0, 0, 0, 0, 0, 0, 0, 1], sends: burst(1, 3) };
  expect(await drive({ ...scenario, endMs: dueMs - 1 })).toMatchObject({ waiting: [0], nextMs: dueMs });
  expect(await drive({ ...scenario, endMs: dueMs })).toMatchObject({ waiting: [], nextMs: 2 ** 32 - 1 });
});

describe('the summary', () => {
  test('counts packets, bytes on the wire and the capacity so far', async () => {
    expect(
      (await drive({ chances: [0, 1], queueBytes: 100 * 1504, sends: burst(103), endMs: 301 })).down,
    ).toMatchObject({
      arrived: 103,
      dropped: 3,
      lost: 0,
      marked: 0,
      deliveredBytes: 100 * 1504,
      capacityBytes: 150 * 1504,
      queueDelayP95Ms: 190,
    });
  });

  test('the largest burst is the most packets that are sent in one millisecond', async () => {
    const sends = [...stream(3, 0, 5), ...burst(7, 5), ...burst(6, 6)];
    expect((await drive({ sends, place: 'down delay' })).down.largestBurstPackets).toBe(7);
  });

  test('has no delay where nothing was delivered', async () => {
    expect((await drive({ sends: [] })).down).toMatchObject({ deliveredBytes: 0, queueDelayP95Ms: 0 });
  });

  test('counts a longer wait as 30 s', async () => {
    const { delivered, down } = await drive({ chances: [...Array(39_999).fill(0), 1], sends: burst(1), endMs: 40_000 });
    expect([delivered[0].ms, down.queueDelayP95Ms]).toEqual([40_000, 30_000]);
  });
});
