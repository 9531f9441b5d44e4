import { expect, test } from '@jest/globals';
import { parse } from './parse.ts';

const rates = [6, 9, 3, 6];
const table = (header, rowsAt) => [header, ...rates.flatMap((rate, second) => rowsAt(second, rate))].join('\n');
const twice = (header, row) => table(header, (second, rate) => [0, 1].map((series) => row(second, series, rate)));

test.each([
  [twice('time,stream,mbps', (second, stream, rate) => `${second},${stream},${rate / 2}`), /adding them up/],
  [twice('time,src_port,mbps', (second, port, rate) => `${second},${4000 + port},${rate / 2}`), /adding them up/],
  [table('time,flow,mbps', (second, rate) => [`${second},a,1`, `${second},b,2`, `${second},SUM,${rate}`]), /total/],
])('adds up parallel streams (%#)', (text, message) => {
  expect(parse(text)).toMatchObject({ capacity: { mbps: rates }, warnings: [expect.stringMatching(message)] });
});

test('adds up streams that are listed one after the other, or start apart', () => {
  const { capacity } = parse('time,stream,mbps\n0,a,1\n1,a,2\n2,a,3\n1,b,10\n2,b,20\n3,b,30');
  expect(capacity).toEqual({ edgesMs: [0, 1000, 2000, 3000, 4000], mbps: [1, 12, 23, 30] });
});

test.each([
  ['directions', twice('time,direction,mbps', (second, up, rate) => `${second},${up ? 'up' : 'down'},${rate}`)],
  ['directions with no header', twice('', (second, up, rate) => `${second} ${up ? 'UL' : 'DL'} ${rate}`)],
  [
    'interfaces that take turns',
    twice('time,iface,mbps', (second, own, rate) => `${second + own / 2},eth${own},${rate}`),
  ],
  ['any text', twice('time,cca,mbps', (second, own, rate) => `${second},${own ? 'bbr' : 'cubic'},${rate}`)],
  ['numbered devices', twice('time,ue_id,mbps', (second, device, rate) => `${second},${device},${rate}`)],
])('refuses series of %s', (_, text) => {
  expect(() => parse(text)).toThrow(/tells 2 series apart.*interleaved. Give each its own file/);
});

test('names two series that stand one after the other as such, at the line where the second starts', () => {
  expect(() => parse('time,dir,mbps\n0,down,9\n1,down,8\n0,up,1\n1,up,2')).toThrow(/line 4: .*one after the other/);
});

test('averages rows of one time that nothing tells apart, and says so', () => {
  const text = twice('time,mbps', (second, half, rate) => `${second},${rate + half * 2}`);
  expect(parse(text)).toMatchObject({ meanMbps: 7, warnings: [expect.stringMatching(/8 rows share 4 times/)] });
});

test('a label that changes along the way is no series', () => {
  const text = table('time,radio,mbps', (second, rate) => `${second},${second < 2 ? 'LTE' : 'NR'},${rate}`);
  expect(parse(text)).toMatchObject({ meanMbps: 6, warnings: [] });
});

test('rates written for their start and their end are steps', () => {
  expect(parse('0 6\n1 6\n1 10\n2 10')).toMatchObject({ capacity: { mbps: [6, 10, 10] }, warnings: [] });
  expect(parse('0 6\n1 6\n1.001 9\n2 9\n2.001 3\n3 3\n3.001 5\n4 5').warnings).toEqual([]);
});

const stamped = (timesMs) => timesMs.map((ms, row) => `${new Date(1.7e12 + ms).toISOString()},${row + 1}`).join('\n');
/** Rows of half a second each, stamped when the last of their burst was printed. */
const burstTimesMs = (sizes, startMs = 0) =>
  sizes.flatMap((size) => {
    startMs += size * 500;
    return Array.from({ length: size }, (_, row) => startMs - size + 1 + row);
  });

test.each([
  ['even bursts', burstTimesMs([4, 4, 4])],
  ['uneven bursts', burstTimesMs([45, 49, 12])],
  ['one stall', burstTimesMs([...Array(30).fill(1), 10, ...Array(30).fill(1)])],
  ['a pause in the recording', [...burstTimesMs([5, 5, 5]), ...burstTimesMs([5, 5], 60_000)]],
])('spaces rows evenly again after %s', (_, timesMs) => {
  expect(parse(stamped(timesMs))).toMatchObject({
    capacity: { edgesMs: [0, ...timesMs.map((_, row) => (row + 1) * 500)], mbps: timesMs.map((_, row) => row + 1) },
    warnings: [expect.stringMatching(/stamped in bursts.*0.5 s apart/)],
  });
});

test('irregular times, and fine ones around a pause, stand as they are', () => {
  const fine = Array.from({ length: 200 }, (_, row) => row * 10 + (row < 100 ? 0 : 60_000));
  for (const timesMs of [[0, 40, 200, 2200, 2250, 2400, 5000, 5060, 5250, 8000], fine]) {
    expect(parse(stamped(timesMs)).capacity.edgesMs.slice(0, -1)).toEqual(timesMs);
  }
});

test('refuses a single burst', () => {
  expect(() => parse('10:00:00.0001,1\n10:00:00.0002,2\n10:00:00.0004,3')).toThrow(/stamped in one burst/);
});
