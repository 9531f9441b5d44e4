import { describe, expect, test } from '@jest/globals';
import { burst, drive, droppedIds, full, inOrder, stream, upTo } from './drive.ts';

const capable = 2;

/** A packet is dropped as it leaves the queue, which is when the next one that survives is sent. */
async function dropTimesMs(scenario) {
  const { dropped, delivered } = await drive({ aqm: 'codel', queueBytes: 1e8, ...scenario });
  return dropped.map((lost) => delivered.find(({ id }) => id > lost).ms);
}

/** The control law of RFC 8289: after the Nth drop, the next comes 100 ms / sqrt(N) later. */
function controlLawMs(firstMs, firstCount, untilMs) {
  const timesMs = [];
  for (let ms = firstMs, count = firstCount; ms <= untilMs; ms += 100 / Math.sqrt(count++)) timesMs.push(Math.ceil(ms));
  return timesMs;
}

// The link sends a packet in each millisecond, so the Nth packet of a burst waits N ms.
describe('CoDel', () => {
  test('drops once the wait has been 5 ms for 100 ms, and then by its control law', async () => {
    expect(await dropTimesMs({ sends: burst(2000) })).toEqual(controlLawMs(105, 1, 1000));
  });

  test('drops the packet at the head', async () => {
    expect(await droppedIds({ aqm: 'codel', sends: burst(150) })).toEqual([104]);
  });

  test.each([
    ['a standing wait under its target', { sends: inOrder(burst(3), stream(1, 0, 900)) }],
    ['a burst that drains within its interval', { sends: burst(104) }],
    ['bursts with a short wait between them', { sends: upTo(9).flatMap((index) => burst(100, index * 100)) }],
    [
      'a long wait with one packet behind',
      { chances: [...Array(19).fill(0), 1], sends: [...burst(1), ...upTo(45).map((index) => [index * 20, full])] },
    ],
  ])('allows %s', async (_case, scenario) => {
    expect(await dropTimesMs(scenario)).toEqual([]);
  });

  test('stops at the first short wait', async () => {
    expect(await dropTimesMs({ sends: inOrder(burst(5), stream(1, 0, 900)) })).toEqual([105, 205]);
  });

  test('resumes at the rate that it had reached, unless 16 intervals have passed', async () => {
    const firstSpell = controlLawMs(105, 1, 490);
    const secondSpell = async (atMs) =>
      (await dropTimesMs({ sends: [...burst(500), ...burst(2000, atMs)], endMs: atMs + 400 })).slice(firstSpell.length);
    expect(await secondSpell(1000)).toEqual(controlLawMs(1105, firstSpell.length - 1, 1400));
    expect(await secondSpell(2200)).toEqual(controlLawMs(2305, 1, 2600));
  });

  test('still drops what the queue has no room for', async () => {
    expect(
      await droppedIds({ aqm: 'codel', ecn: true, queueBytes: 3008, sends: burst(3, 0, full, 0, capable) }),
    ).toEqual([2]);
  });
});

describe.each(['codel', 'fq_codel'])('%s and ECN', (aqm) => {
  const run = (ecn, field) => drive({ aqm, ecn, queueBytes: 1e8, sends: burst(2000, 0, full, 0, field) });

  test.each([1, 2])('marks a packet with the field %i when it would have dropped it', async (field) => {
    const { delivered, dropped, down } = await run(true, field);
    const expectedMs = controlLawMs(105, 1, 1000);
    expect(delivered.filter(({ marked }) => marked).map(({ ms }) => ms)).toEqual(expectedMs);
    expect([dropped, down.marked]).toEqual([[], expectedMs.length]);
  });

  test.each([
    ['the packet is not capable', true, 0],
    ['the link has no ECN', false, capable],
  ])('drops if %s', async (_case, ecn, field) => {
    expect((await run(ecn, field)).down).toMatchObject({ marked: 0, dropped: controlLawMs(105, 1, 1000).length });
  });
});
