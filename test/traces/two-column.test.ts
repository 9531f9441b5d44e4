import { expect, test } from '@jest/globals';
import { parse } from './parse.ts';

const rates = [1.5, 2, 0.25];
const atTimes = (...times) => times.map((time, index) => `${time},${rates[index]}`).join('\n');

test.each([
  ['semicolons and decimal commas', '0;1,5\n1;2\n2;0,25'],
  ['spaces and decimal commas', '0,0 1,5\n1,0 2,0\n2,0 0,25'],
  ['quoted decimal commas', '"0","1,5"\n"1","2"\n"2","0,25"'],
  ['tabs and spaces mixed', '0\t1.5\n 1   2\n2\t\t0.25\t'],
  ['a title, comments and empty rows', 'Bus 12, 2024\n\n# note\ntime,rate\n0,1.5\n,\n1,2 # fine\n2,0.25\n'],
  ['a title that mentions time', 'Download rate, second time\n0,1.5\n1,2\n2,0.25'],
  ['an index before a time of another name', ',Zeit,Mbps\n0,0:00:07,1.5\n1,0:00:08,2\n2,0:00:09,0.25'],
  ['a date as the title', '2024-03-05\n0 1.5\n1 2\n2 0.25'],
  ["Excel's separator line and a margin", 'sep=;\n;t;r\n;0;1.5\n;1;2\n;2;0.25'],
  ['a row of totals', 'time,rate\n0,1.5\n1,2\n2,0.25\nTotal,3.75'],
  ['a row of units', 'time,rate\nms,kbps\n0,1500\n1000,2000\n2000,250'],
  ['units in the header', 'Time (ms) Rate (kbit/s)\n0 1500\n1000 2000\n2000 250'],
  ['bytes a second', 'time\tkB/s\n0\t187.5\n1\t250\n2\t31.25'],
  ['units beside the rates', '0 1.5 Mbps\n1 2000 kbps\n2 0.25 Mbps'],
  ['thousands marks', 't;bps\n0;1.500.000\n1;2.000.000\n2;250.000'],
  ['swapped columns', 'Mbps,seconds\n1.5,0\n2,1\n0.25,2'],
  ['an index and other columns', ',time,rsrp,throughput\n0,7,-90,1.5\n1,8,-91,2\n2,9,-92,0.25'],
  ['a repeated header', 'time,rate\n0,1.5\ntime,rate\n1,2\n2,0.25'],
  ['the newest row first', '2 0.25\n1 2\n0 1.5'],
  ['a late start', atTimes(500.1, 501.1, 502.1)],
  ['epoch seconds', atTimes(1700000000.1, 1700000001.1, 1700000002.1)],
  ['epoch milliseconds', atTimes(1700000000000, 1700000001000, 1700000002000)],
  ['epoch nanoseconds', atTimes(1.7e18, 1.700000001e18, 1.700000002e18)],
  ['clock times over midnight', atTimes('23:59:59', '00:00:00', '00:00:01')],
  ['a change of zone', atTimes('2024-03-31T01:59:59+01:00', '2024-03-31T03:00:00+02:00', '2024-03-31T01:00:01Z')],
  ['day-first dates', atTimes('01/02/2024 23:59:59', '02/02/2024 00:00:00', '02/02/2024 00:00:01')],
  ['month-first dates', atTimes('2/1/24 11:59:59 PM', '2/2/24 12:00:00 AM', '2/2/24 12:00:01 AM')],
  ['dates between spaces', '2024-03-05 10:00:00 1,5\n2024-03-05 10:00:01 2\n2024-03-05 10:00:02 0,25'],
  ['a column of dates', 'date,time,rate\n5.3.2024,10:00:00,1.5\n5.3.2024,10:00:01,2\n5.3.2024,10:00:02,0.25'],
])('%s give the clean result', (_, text) => {
  const { capacity, warnings } = parse(text);
  expect(capacity).toEqual({ edgesMs: [0, 1000, 2000, 3000], mbps: rates.map((rate) => expect.closeTo(rate, 9)) });
  expect(warnings).toEqual([]);
});

test('options name the column and the unit', () => {
  expect(parse('0 5 1000\n1 5 3000', { column: 3, unit: 'kbps' }).meanMbps).toBe(2);
  expect(parse('t,a,b\n0,5,1\n1,5,3', { column: 'B', unit: 'MBps' }).meanMbps).toBe(16);
  expect(() => parse('t,a\n0,5', { column: 'b' })).toThrow('no column "b". Its columns are "t", "a"');
});

test.each([
  ['0 1\n1 fast\n2 1', /^t, line 2: "fast" in column 2 is not a number/],
  ['NaN 1\n1 1\n2 1', /line 1: "NaN"/],
  ['time,rate\n0,\n1,1\n2,1', /line 2: column 2 is empty/],
  ['0 1\n1 -1', /line 2: the rate "-1" is negative/],
  ['0 1\n2 1\n1 1', /line 3: the time goes back/],
  ['0;1,500\n1;2,250', /line 1: the comma in "1,500" may mark decimals or thousands/],
  ['0;1.5\n1;2,5', /line 2: "2,5" .* another decimal mark/],
  ['0,1\n1,2,5\n2,3', /line 2: the row has more than 2 columns/],
  ['0,1,5\n1,2,5', /--column/],
  ['time,down_mbps,up_mbps\n0,1,2', /line 1: name the column of rates/],
  ['time,bytes\n0,1000\n1,2000', /line 1: "bytes" is an amount/],
  ['0 1\n1000 1\n2000 1\n3000 1', /line 2: times are 1000 apart.*time_ms/],
  ['3/5/2024 10:00,1\n3/5/2024 10:00,2', /line 1: .* is not a time to the second/],
  ['0,"1\n1,2', /line 1: a quotation mark/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.each([
  ['0 48000\n1 52000', {}, /mean of 50000 Mbps is unlikely.*--unit/],
  ['0 4\n1 6', { unit: 'bps' }, /is unlikely/],
  ['t,Mbps\n0,4', { unit: 'kbps' }, /its own unit, so kbps is not used/],
  ['# time (s), rate (kbps)\n0 4000', {}, /unit from the text above/],
  ['0 1\n1 1\n2 1\n60 1', {}, /line 4: no row for 58 s/],
])('warns of %j', (text, options, message) => {
  expect(parse(text, options).warnings).toEqual([expect.stringMatching(message)]);
});
