import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { readText } from '../../campaign/decode-text.ts';
import { sharedPath, testWithShared } from '../support/shared.ts';
import { parse } from './parse.ts';

const iperf = (sums, rest = {}) => JSON.stringify({ intervals: sums.map((sum) => ({ sum })), ...rest });
const raca =
  'Timestamp,DL_bitrate,UL_bitrate\n2021.05.01_08.00.00,1000,10\n2021.05.01_08.00.00,3000,30\n2021.05.01_08.00.02,6000,40';
const starlink = [
  'timestamp_start_dl,download,timestamp_start_ul,upload',
  '2025-01-01 10:00:00.5,100,2025-01-01 10:00:00,4',
  '2025-01-01 10:00:01.5,200,2025-01-01 10:00:02,8',
].join('\n');
const log = ['1600000000 1000 50.1 4.2 125000 1000', '1600000002 3000 50.1 4.2 1000000 2000'];

test.each([
  ['two-column', '0 1\n1 2\n2 3\n5 10', {}, 6, 22 / 6],
  ['two-column', '0 12', {}, 1, 12],
  ['mahimahi', '0\n1\n1\n4', {}, 0.004, 12],
  ['mahimahi', '# uplink\nms\n"2",\n\n4.0e+00\n', {}, 0.004, 6],
  ['mahimahi', '1700000000000\n1700000000001\n1700000000004', {}, 0.004, 9],
  ['raca-csv', raca, {}, 4, 4],
  ['raca-csv', raca, { column: 'UL_bitrate' }, 4, 0.03],
  ['starlink-csv', starlink, {}, 2, 150],
  ['starlink-csv', starlink, { column: 'upload' }, 4, 6],
  ['six-column-log', log.join('\n'), {}, 3, 3],
  ['six-column-log', log.toReversed().join('\n'), {}, 3, 3],
  ['value-unit-csv', '2,Mbits/sec\n700,Kbits/sec\n0,bits/sec', {}, 3, 0.9],
  ['value-unit-csv', '2,5 Mbits/sec\n1 MBytes/sec', {}, 2, 5.25],
  ['one-column', '5\n3\n4', { unit: 'Mbps' }, 3, 4],
  ['one-column', 'kbps\n1000\n3000', {}, 2, 2],
  ['sabre-json', '[{"duration_ms":500,"bandwidth_kbps":6000},{"duration_ms":1000,"bandwidth_kbps":0}]', {}, 1.5, 2],
  [
    'iperf3-json',
    `warning: x\n${iperf([
      { seconds: 1, bytes: 1e6 },
      { seconds: 3, bytes: 0 },
    ])}`,
    {},
    4,
    2,
  ],
])('reads %s (%#)', (format, text, options, durationS, meanMbps) => {
  expect(parse(text, options)).toMatchObject({ format, durationS, meanMbps: expect.closeTo(meanMbps, 9) });
});

test.each([
  ['', /no rows of numbers/],
  ['1\n5\n3', /line 3: 3 follows 5.*--unit/],
  ['1\n2\n3\nx\n4', /line 4: "x" is not a whole number/],
  ['0\n0', /no length/],
  ['1.5\n2.5', /line 1: one column.*--unit/],
  ['2,Mbits/sec\n3\n4,Mbits/sec', /line 2: the rate has no unit/],
  ['{"a": 1}', /neither iperf3's nor Sabre's/],
  ['[\n{"duration_ms": 1,\n"bandwidth_kbps": 2', /line 3: the JSON is broken/],
  ['[{"duration_ms": -1, "bandwidth_kbps": 2}]', /period 1 has "-1" for duration_ms/],
  [iperf([], { error: 'unable to connect' }), /iperf3 reported "unable to connect"/],
  ['[ ID] Interval  Transfer  Bitrate\n[  5] 0.00-1.00 sec 1 MBytes 8 Mbits/sec', /iperf3 --json/],
  ['\0\0\0\0\x01', /not a text file/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('refuses a table beyond the limits', () => {
  expect(() => parse(`0 1\n${'\n'.repeat(2_000_000)}1 1`)).toThrow(/over 2000000 lines/);
  expect(() => parse('0 1\n'.padEnd(33 * 2 ** 20, 'x'))).toThrow(/larger than 32 MB/);
});

test("warns of a sender's iperf3 figures", () => {
  expect(parse(iperf([{ seconds: 1, bytes: 1e6, sender: true }])).warnings).toEqual([
    expect.stringMatching(/--reverse/),
  ]);
});

testWithShared('public files give their reference figures', () => {
  const [, ...rows] = readFileSync(sharedPath('traces/formats/expected.tsv'), 'utf8').trim().split('\n');
  expect(rows.length).toBeGreaterThan(0);
  for (const [file, format, , durationS, meanMbps] of rows.map((row) => row.split('\t'))) {
    expect({ file, ...parse(readText(sharedPath(`traces/formats/${file}`), 'trace', 1e7)), capacity: 0 }).toMatchObject(
      {
        file,
        format,
        durationS: expect.closeTo(Number(durationS), 2),
        meanMbps: expect.closeTo(Number(meanMbps), 2),
      },
    );
  }
});
