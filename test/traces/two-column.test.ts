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
  ['digits for a date and time', atTimes(20251231235959, 20260101000000, 20260101000001)],
  ['the same with milliseconds', atTimes('20250311095959250', '20250311100000250', '20250311100001250')],
  ['the same from a spreadsheet', atTimes('2.0250311095959E+13', '2.02503111E+13', '2.0250311100001E+13')],
  ["ISO's basic form", atTimes('20250311T095959Z', '20250311T100000Z', '20250311T100001Z')],
  ['digits for a time of day', atTimes('095959', '100000', '100001')],
  ['named zones', atTimes('2024-11-03 01:59:59 CDT', '2024-11-03 01:00:00 CST', '2024-11-03 07:00:01 UTC')],
  ['a zone by its city', atTimes(...[0, 1, 2].map((s) => `2025-03-11T10:00:0${s}+01:00[Europe/Berlin]`))],
  ['what date prints', `time,rate\n${atTimes(...[0, 1, 2].map((s) => `Tue Mar 11 10:00:0${s} JST 2025`))}`],
  ["syslog's times before whole numbers", 'time,kbps\nMar 11 10:00:00,1500\nMar 11 10:00:01,2000\nMar 11 10:00:02,250'],
  ['a zone between spaces', 'time rate speed\n10:00:00 CDT 1.5 9\n10:00:01 CDT 2 9\n10:00:02 CDT 0.25 9'],
  [
    'two names over a date and time',
    'date time rate speed\n5.3.24 1:00:00 1.5 9\n5.3.24 1:00:01 2 9\n5.3.24 1:00:02 .25 9',
  ],
  ['intervals', atTimes('0.0-1.0', '1.0-2.0', '2.0-3.0')],
  ['an index before epoch times', 'n,stamp,rate\n0,1700000000,1.5\n1,1700000001,2\n2,1700000002,0.25'],
  ['a time that is not the time', 'wait_time,timestamp,rate,loss_rate\n9,0,1.5,0\n7,1,2,0\n8,2,0.25,0'],
  ['dates between spaces', '2024-03-05 10:00:00 1,5\n2024-03-05 10:00:01 2\n2024-03-05 10:00:02 0,25'],
  ['a column of dates', 'date,time,rate\n5.3.2024,10:00:00,1.5\n5.3.2024,10:00:01,2\n5.3.2024,10:00:02,0.25'],
])('%s give the clean result', (_, text) => {
  const { capacity, warnings } = parse(text);
  expect(capacity).toEqual({ edgesMs: [0, 1000, 2000, 3000], mbps: rates.map((rate) => expect.closeTo(rate, 9)) });
  expect(warnings).toEqual([]);
});

test('options name the columns and the units', () => {
  expect(parse('0 5 1000\n1 5 3000', { column: 3, unit: 'kbps' }).meanMbps).toBe(2);
  expect(parse('t,a,b\n0,5,1\n1,5,3', { column: 'B', unit: 'MBps' }).meanMbps).toBe(16);
  expect(parse('0 1 0\n5 3 250', { column: 2, timeColumn: '3', timeUnit: 'ms' }).durationS).toBe(0.5);
  expect(() => parse('t,a\n0,5', { column: 2, timeColumn: 'a' })).toThrow('column "a" is both time and rate');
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
  ['t,mbps\n0,1\n1,2\n2,\n3,\n4,', /line 4: column 2 is empty or missing in 3 of 5 rows/],
  ['t,throughput,speed\n0,,30\n1,,31', /column 2 is empty/],
  ['0,1\n1,1\n2;1\n3,1\n4,1\n5,1', /line 3: "2;1" in column 1 is not a number/],
  ['radio,rsrp,mbps\nLTE,-90,1\nLTE,-95,2\nLTE,-91,3', /no column looks like the time.*--time-column/],
  ['202503110959,1\n202503111000,2', /no seconds/],
  ['10:00:00 IST,1\n10:00:01 IDT,2', /line 2: the time zone changes/],
  ['0,"1\n1,2', /line 1: a quotation mark/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test.each([
  ['0 48000\n1 52000', {}, /mean of 50000 Mbps is unlikely.*--unit/],
  ['0 4\n1 6', { unit: 'bps' }, /is unlikely/],
  ['t,Mbps\n0,4', { unit: 'kbps' }, /its own unit, so kbps is not used/],
  ['# time (s), rate (kbps)\n0 4000', {}, /unit from the text above/],
  ['0 900\n1 700', {}, /as Mbps they average 800.*--unit kbps/],
  ['0 150\n500 250', { timeUnit: 'ms' }, /as Mbps they average 200.*--unit kbps/],
  ['time_s,rate\n0,4', { timeUnit: 'ms' }, /its own time unit, so ms is not used/],
  [
    Array.from({ length: 300 }, (_, row) => `${row * 10} 1`).join('\n'),
    {},
    /10 apart, which may be seconds or milliseconds/,
  ],
  ['t,down,up\n0,5,1\n1,1\n2,5,1', { column: 'down' }, /line 3: the row has fewer than 3 columns/],
  ['0 1\n1 1\n2 1\n60 1', {}, /line 4: no row for 58 s/],
])('warns of %j', (text, options, message) => {
  expect(parse(text, options).warnings).toEqual([expect.stringMatching(message)]);
});

const four = [6, 9, 3, 6];
const table = (header, row, values = four) => [header, ...values.flatMap(row)].join('\n');

test.each([
  ['after text', 'proto,streams,seq,mbps', (rate, second) => `TCP,4,${second},${rate}`],
  ['after the number of the run', 'run,seq,mbps', (rate, second) => `1,${second},${rate}`],
  ['after a distance', 'distance_m,seq,mbps', (rate, second) => `${second * 13},${second},${rate}`],
  ['after the rate', 'mbps,seq', (rate, second) => `${rate},${second}`],
])('takes a counter %s as the time, and says so', (_, header, row) => {
  const warnings = [expect.stringMatching(/taking column "seq" as the time/)];
  expect(parse(table(header, row))).toMatchObject({ durationS: 4, meanMbps: 6, warnings });
  expect(parse(table(header, row), { timeColumn: 'seq' })).toMatchObject({ durationS: 4, warnings: [] });
});

test.each([
  ['time,radio,mbps', (rate, second) => `10:00:0${second},LTE,${rate}`],
  ['time,mbps', (rate, second) => `2025-03-11 10:00:0${second} CDT,${rate}`],
  ['mbps,time', (rate, second) => `${rate},2025-03-11T10:00:0${second}`],
  ['proto,time,mbps', (rate, second) => `TCP,${second},${rate}`],
])('leaves out rows with no rate under %s, and names the first', (header, row) => {
  for (const missing of ['', 'NaN', 'NA', '-']) {
    const { capacity, warnings } = parse(table(header, row, [missing, 6, 9, missing, 3, 6, missing]));
    expect(capacity).toEqual({ edgesMs: [0, 1000, 3000, 4000, 5000], mbps: four });
    expect(warnings).toEqual([expect.stringMatching(/line 2: column . is empty or missing in 3 of 7 rows/)]);
  }
});

test.each([
  ['offset_s', 0.5],
  ['rel_ms', 500],
  ['uptime', 0.5],
  ['wallclock', 0.5],
  ['start', 0.5],
])('takes %s as the time, and not the row counter before it', (name, step) => {
  const text = table(`sample,${name},mbps`, (rate, row) => `${row + 1},${row * step},${rate}`);
  expect(parse(text)).toMatchObject({ durationS: 2, meanMbps: 6, warnings: [] });
});

test.each([
  ['sample,zeit,mbps', (rate, row) => `${row},${row / 2},${rate}`, /"sample" as the time.*"zeit" advances too/],
  ['sample,delay_ms,mbps', (rate, row) => `${row},${30 + row},${rate}`, /"sample" as the time/],
  ['index,mbps', (rate, row) => `${row},${rate}`, /"index" as the time/],
])('says so when it takes the row counter of %s', (header, row, message) => {
  expect(parse(table(header, row))).toMatchObject({ durationS: 4, warnings: [expect.stringMatching(message)] });
});

test.each([
  ['single spaces', 'time mbps rtt', (rate, second) => `${second} ${rate} 40`],
  ['aligned columns', 'time mbps  rtt', (rate, second) => `   ${second}${String(rate).padStart(5)}   40`],
  ['words after the rate', 'time mbps radio rtt', (rate, second) => `${second} ${rate} LTE 40`.replace('  ', ' ')],
  ['no sign of which cell is empty', 'time mbps rtt', (rate, second) => `${second} ${rate} 40`.replace('  ', ' ')],
])('does not fill an empty rate from the next column, with %s', (_, header, row) => {
  const { capacity, warnings } = parse(table(header, row, ['', 6, 9, '', 3, 6]));
  expect(capacity).toEqual({ edgesMs: [0, 1000, 3000, 4000, 5000], mbps: four });
  expect(warnings).toEqual([expect.stringMatching(/line 2: column 2 is empty or missing in 2 of 6 rows/)]);
});

test.each([
  ['time rtt mbps', (rate, second) => `${second} ${second === 1 ? '' : 40} ${rate}`],
  ['time  mbps  rtt', (rate, second) => `${second}     ${rate}     ${second === 1 ? '' : 40}`],
  ['time mbps note', (rate, second) => `${second} ${rate}${second === 1 ? ' handover' : ''}`],
])('keeps the rate where another cell of "%s" is empty', (header, row) => {
  expect(parse(table(header, row))).toMatchObject({ capacity: { mbps: four }, warnings: [] });
});
