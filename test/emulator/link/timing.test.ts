import { describe, expect, test } from '@jest/globals';
import { burst, deliveryMs, drive, full, stream, upTo } from './drive.ts';

const at = (...timesMs) => timesMs.map((ms) => [ms, full]);
/** How much longer each packet took than the millisecond that it takes on an idle link. */
const extrasMs = (sends, delivered) => delivered.map(({ id, ms }) => ms - sends[id][0] - 1);

describe.each(['down bottleneck', 'up bottleneck'])('after the %s', (place) => {
  test('jitter is even from nothing to its size, and is no queue delay', async () => {
    const sends = at(...upTo(5000).map((index) => index * 5));
    const { delivered, down, up } = await drive({ place, jitterMs: 4, sends, endMs: 26_000 });
    const extras = extrasMs(sends, delivered);
    expect(new Set(extras)).toEqual(new Set(upTo(5)));
    for (const ms of upTo(5)) expect(Math.abs(extras.filter((extra) => extra === ms).length - 1000)).toBeLessThan(100);
    expect(down.queueDelayP95Ms + up.queueDelayP95Ms).toBe(1);
  });

  test('jitter keeps the order of close packets, and its bound', async () => {
    const sends = stream(1, 0, 900);
    const { delivered } = await drive({ place, jitterMs: 20, sends });
    expect(delivered.map(({ id }) => id)).toEqual(upTo(900));
    expect(Math.max(...extrasMs(sends, delivered))).toBe(20);
  });

  test('reordering makes its share late by its delay, and the others overtake them', async () => {
    const sends = stream(1, 0, 5000);
    const { delivered } = await drive({ place, reorder: { share: 0.1, delayMs: 7 }, sends, endMs: 5010 });
    const extras = extrasMs(sends, delivered);
    expect(new Set(extras)).toEqual(new Set([0, 7]));
    expect(Math.abs(extras.filter(Boolean).length - 500)).toBeLessThan(65);
    expect(delivered.filter(({ id }, index) => id < delivered[index - 1]?.id).length).toBeGreaterThan(400);
  });

  test('lumps leave at the next multiple of their interval', async () => {
    expect(await deliveryMs({ place, lumpMs: 10, sends: [...burst(12), ...at(39, 40)] })).toEqual([
      ...Array(10).fill(10),
      ...[20, 20, 40, 50],
    ]);
  });
});

describe('an outage', () => {
  const outages = [
    { atS: 0.002, forS: 0.1 },
    { atS: 0.103, forS: 0.05 },
  ];

  test('delivers nothing and offers nothing, while the queue fills', async () => {
    const { delivered, dropped, down } = await drive({ outages, queueBytes: 3008, sends: at(0, 1, 50, 51, 52) });
    expect([delivered.map(({ ms }) => ms), dropped]).toEqual([[1, 2, 103, 154], [4]]);
    expect(down.capacityBytes).toBe(850 * 1504);
  });

  test('spares the other direction', async () => {
    expect(await deliveryMs({ outages, up: {}, place: 'up bottleneck', sends: at(50) })).toEqual([51]);
  });

  test('may last for the whole run', async () => {
    expect(await deliveryMs({ outages: [{ atS: 0, forS: 600 }], sends: at(0), endMs: 46_000 })).toEqual([]);
  });
});

test.each([0.003, 5.003])('an offset of %f s starts there in the trace, which still repeats', async (traceOffsetS) => {
  expect(await deliveryMs({ chances: [1, 0, 0, 0, 2], traceOffsetS, sends: burst(6) })).toEqual([2, 2, 3, 7, 7, 8]);
});

describe('the RTT', () => {
  const bothWays = async (scenario) => [
    await deliveryMs({ ...scenario, place: 'down delay' }),
    await deliveryMs({ ...scenario, place: 'up delay' }),
  ];

  test('steps for the packets that are sent from then on, and none overtakes when it falls', async () => {
    const rttSteps = [
      { atS: 0.1, rttMs: 201 },
      { atS: 0.2, rttMs: 20 },
    ];
    expect(await bothWays({ rttSteps, sends: at(99, 100, 199, 200, 400) })).toEqual([
      [149, 200, 299, 299, 410],
      [149, 201, 300, 300, 410],
    ]);
  });

  test("may be a flow's own, which moves with the path's but stays at least 2 ms", async () => {
    const flows = [{}, { rttMs: 20 }, { rttMs: 300 }];
    const sends = [0, 500].flatMap((ms) => upTo(3).map((flow) => [ms, full, flow]));
    const { delivered } = await drive({ place: 'up delay', flows, rttSteps: [{ atS: 0.4, rttMs: 60 }], sends });
    expect(delivered.map(({ id, ms }) => [sends[id][2], ms])).toEqual([
      [1, 10],
      [0, 50],
      [2, 150],
      [1, 501],
      [0, 530],
      [2, 630],
    ]);
  });

  test('is exact for each of sixteen flows', async () => {
    const flows = upTo(16).map((flow) => ({ rttMs: 2 + 2 * ((flow * 37) % 101) }));
    const sends = upTo(800).map((ms) => [ms, full, (ms * ms + (ms >> 2)) % 16]);
    const { delivered } = await drive({ place: 'down delay', flows, sends });
    expect(delivered.map(({ ms }) => ms)).toEqual(
      sends.map(([ms, , flow]) => ms + flows[flow].rttMs / 2).sort((a, b) => a - b),
    );
  });

  test('lets flows with different RTTs take turns when their packets are due together', async () => {
    const sends = [...burst(3), ...burst(3, 40, full, 1)];
    const { delivered } = await drive({ place: 'down delay', flows: [{}, { rttMs: 20 }], sends });
    expect(delivered.map(({ id }) => id)).toEqual([0, 3, 1, 4, 2, 5]);
  });

  test("follows a trace that repeats, from the down link's offset", async () => {
    const scenario = { place: 'down delay', rtts: [10, 20, 30], sends: at(0, 100, 200) };
    expect(await deliveryMs(scenario)).toEqual([5, 110, 215]);
    expect(await deliveryMs({ ...scenario, traceOffsetS: 0.001 })).toEqual([10, 115, 205]);
  });
});
