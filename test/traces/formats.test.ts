import { expect, test } from '@jest/globals';
import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { readText } from '../../campaign/decode-text.ts';
import { addReadingFlags } from '../../cli/trace-flags.ts';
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
const period = (duration, capacity) => ({ duration, capacity });
const gym = JSON.stringify({
  downlink: { trace_pattern: [period(1000, 5000)] },
  uplink: { trace_pattern: [period(1500, 1000), period(500, 0)] },
});
const nuttcp = [
  '[10:00:00]     0.4768 MB /   0.50 sec =    8.0000 Mbps     0 retrans',
  '[10:00:00]     0.2384 MB /   1.00 sec =    2.0000 Mbps     1 retrans',
  '[10:00:02]     0.7152 MB /   1.50 sec =    4.0000 Mbps 1 %TX 4 %RX 1 retrans',
].join('\n');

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
  ['one-column', 'Mbps\n1\n2\nNaN\n3\n4', {}, 5, 2.4],
  ['genet-json', '{"bandwidths": [2, 4], "timestamps": [0, 0.5], "delays": [20], "loss": 0}', {}, 1, 3],
  ['opennetlab-json', gym, {}, 2, 0.75],
  ['opennetlab-json', gym, { column: 'downlink' }, 1, 5],
  ['two-column', '{"t": 0, "kbps": 2000}\n{"t": 1, "kbps": 4000}', {}, 2, 3],
  ['two-column', '[{"rate": 2, "time_ms": 0}, {"rate": 4, "time_ms": 500}]', {}, 1, 3],
  ['two-column', '{"time": [0, 1], "throughput": [2, 4], "rtt": [30, 31]}', {}, 2, 3],
  ['two-column', '[[0, 2], [1, 4]]', {}, 2, 3],
  ['mm-link-log', '# base timestamp: 700\n701 + 60\n701 # 1504\n701 # 1504\n701 - 60 0\n704 # 1504', {}, 0.004, 9],
  ['mm-link-log', '1 + 1400\n2 # 1504\n2 - 1400 1\n3 d 1 1400\n4 # 1504', {}, 0.004, 6],
  ['nuttcp-text', nuttcp, {}, 1.5, 4],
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
  ['{"a": 1}', /JSON, but holds no list of times and rates/],
  ['[\n{"duration_ms": 1,\n"bandwidth_kbps": 2', /line 3: the JSON is broken/],
  ['[{"duration_ms": -1, "bandwidth_kbps": 2}]', /period 1 has "-1" for duration_ms/],
  [iperf([], { error: 'unable to connect' }), /iperf3 reported "unable to connect"/],
  ['[6, 9, 12]', /JSON, but holds no list of times and rates/],
  ['{"timestamps": [0, 1], "bandwidths": [5]}', /2 timestamps and 1 bandwidths/],
  ['{"timestamps": [0, 2, 1], "bandwidths": [5, 5, 5]}', /entry 3: the time goes back/],
  ['[{"duration": 100, "rate": 5}, {"duration": 300, "rate": 6}]', /no column looks like the time/],
  ['{"uplink": {"trace_pattern": [{"duration": 5}]}}', /period 1 has no number for capacity/],
  ['{"t": 0, "mbps": 1}}, "t": 1}', /the JSON is broken/],
  ['# base timestamp: 0\n1 + 1400\n3 - 1400 2', /no chances to deliver/],
  ['nuttcp-r: v8.1.4: socket', /nuttcp's output, but has no intervals/],
  ['20250311092057\n20250311092058', /clock times and no rates/],
  ['\0\0\0\0\x01', /not a text file/],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('numbers that never fall are rates if they have a unit, unless they are a whole recording', () => {
  const said = (message) => expect.arrayContaining([expect.stringMatching(message)]);
  const recording = Array.from({ length: 500 }, (_, index) => index + 1).join('\n');
  expect(parse('2\n4\n4\n6', { unit: 'Mbps' })).toMatchObject({ format: 'one-column', durationS: 4, meanMbps: 4 });
  expect(parse('2\n4\n4\n6')).toMatchObject({ format: 'mahimahi', warnings: said(/If they are rates.*--unit/) });
  expect(() => parse('throughput\n2\n4\n6')).toThrow(/no unit.*--unit/);
  expect(parse(recording)).toMatchObject({ format: 'mahimahi', warnings: [] });
  expect(parse(recording, { unit: 'kbps' })).toMatchObject({ format: 'mahimahi', warnings: said(/a line above/) });
  expect(parse(`Mbps\n${recording}`)).toMatchObject({ format: 'one-column', durationS: 500 });
});

test('says that empty lines among rates with no times are skipped, unless every row has one', () => {
  const warnings = [expect.stringMatching(/line 2: empty lines are skipped \(3 in all.*NaN/)];
  expect(parse('5 Mbps\n\n3 Mbps\n4 Mbps\n\n\n4 Mbps\n\n')).toMatchObject({ durationS: 4, warnings });
  expect(parse('5 Mbps\n\n3 Mbps\n\n4 Mbps\n').warnings).toEqual([]);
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

testWithShared('files in the shapes of public data sets give their figures, or say why not', () => {
  const [, ...rows] = readFileSync(sharedPath('traces/cases/expected.tsv'), 'utf8').trimEnd().split('\n');
  expect(rows.length).toBeGreaterThan(0);
  for (const [file, flags, durationS, meanMbps, says] of rows.map((row) => row.split('\t'))) {
    const options = addReadingFlags(new Command()).parse(flags.split(' ').filter(Boolean), { from: 'user' }).opts();
    const read = () => parse(readText(sharedPath(`traces/cases/${file}`), 'trace', 1e7), options);
    if (durationS) {
      const figures = {
        durationS: expect.closeTo(Number(durationS), 3),
        meanMbps: expect.closeTo(Number(meanMbps), 3),
      };
      expect({ file, ...read() }).toMatchObject({ file, ...figures });
    } else {
      expect(saidBy(read)).toMatch(new RegExp(says));
    }
  }
});

function saidBy(read) {
  try {
    return read().warnings.join();
  } catch (error) {
    return error.message;
  }
}
