import { expect, test } from '@jest/globals';
import { parse } from './parse.ts';

const rates = [6, 9, 3];
const each = (rowsAt) => rates.flatMap((rate, second) => rowsAt(second, rate));
const line = (id, from, to, mbps, rest = '') =>
  `${id} ${from.toFixed(2)}-${to.toFixed(2)} sec  ${((mbps * (to - from)) / 8.388608).toFixed(2)} MBytes  ${mbps} Mbits/sec  ${rest}`;
const intervals = (id, share = 1, rest = '') =>
  each((second, rate) => line(id, second, second + 1, rate * share, rest));
const together = (...streams) => each((second) => streams.map((lines) => lines[second]));
const totals = [line('[  5]', 0, 3, 50, '0  sender'), line('[  5]', 0, 3, 50, 'receiver')];
const connected = (id, port, rest = '') => `[  ${id}] local ::1 port ${port} connected with ::2 port 9 ${rest}`;
const sent = '0  726 KBytes';

const csv = (id, from, to, mbps, ends = `::1,${4000 + id},::2,5001`) =>
  `20250311095959,${ends},${id},${from}.0-${to}.0,1,${mbps * 1e6}`;
const csvStream = (id, share, ends) => each((second, rate) => csv(id, second, second + 1, rate * share, ends));

const sum = (mbps, rest) => ({ seconds: 1, bytes: mbps * 125_000, sender: false, ...rest });
const sums = each((_, rate) => ({ sum: sum(rate) }));
const json = (all) => [JSON.stringify({ intervals: all }, null, 1)];
const events = (all) =>
  [{ event: 'start', data: {} }, ...all.map((data) => ({ event: 'interval', data }))].map((event) =>
    JSON.stringify(event),
  );
const upload = sum(1, { sender: true });
const bothEnds = /reading what was received/;

test.each(
  [
    ['text', [...intervals('[  5]'), ...totals]],
    ['text with a prefix', intervals('Tue Mar 11 10:00:00 2025 tram:  [  5]')],
    ['text of parallel streams', together(intervals('[  5]', 0.5), intervals('[  7]', 0.5), intervals('[SUM]'))],
    ['text of sums alone', intervals('[SUM]')],
    ['text that breaks off', [...together(intervals('[  5]', 0.5), intervals('[  7]', 0.5)), line('[  5]', 3, 4, 1)]],
    [
      'text in bytes',
      each((s, rate) => `[  5] ${s}.00-${s + 1}.00 sec 1 MBytes ${(rate / 0.008192).toFixed(1)} KBytes/sec`),
    ],
    [
      'text in coarse units',
      intervals('[  5]').map((text) => text.replace(/(\d) Mbits/, (_, rate) => `0.0${Math.round(rate / 10)} Gbits`)),
    ],
    ['text of UDP', intervals('[  5]', 1, '0.2 ms  0/500 (0%)')],
    ['text with omitted intervals', [line('[  5]', 0, 1, 1, '(omitted)'), ...intervals('[  5]')]],
    [
      'text whose clock restarts late',
      [
        line('[  5]', 0, 1, 1, '(omitted)'),
        '[  5] 1.00-1.00 sec 732 KBytes 3.00 Mbits/sec',
        ...intervals('[  5]').slice(1),
      ],
    ],
    ['text of both directions', together(intervals('[  5][TX-C]', 0.1, sent), intervals('[  7][RX-C]')), bothEnds],
    [
      "text with the server's",
      [...intervals('[  5]', 2, sent), 'Server output:', 'Accepted connection', ...intervals('[  5]')],
      bothEnds,
    ],
    [
      "a receiver's text with the server's",
      ['Reverse mode', ...intervals('[  5]'), 'Server output:', ...intervals('[  5]', 2, sent)],
    ],
    ["a sender's text", ['Connecting to host', ...intervals('[  5]')], /sender's figures/],
    ['text with an error', [...intervals('[  5]'), 'iperf3: error - control socket has closed'], /control socket/],
    ["iperf 2's text", [...intervals('[  3]'), line('[  3]', 0, 3.01, 50), 'Server Report:', line('[  3]', 0, 2, 50)]],
    [
      "iperf 2's dual test",
      [
        'Server listening on TCP port 5001',
        'Client connecting to',
        connected(1, 4000),
        connected(2, 5001),
        ...together(intervals('[  1]', 0.1), intervals('[  2]')),
      ],
      bothEnds,
    ],
    ["iperf 2's full duplex", together(intervals('[ *1]'), intervals('[  1]', 0.1), intervals('[FD1]', 1.1)), bothEnds],
    ['CSV of streams to a run of ports', together(csvStream(3, 0.5), csvStream(4, 0.5, '::1,3000,::2,5002'))],
    ['CSV', [...csvStream(3, 1), csv(3, 0, 3, 50)]],
    ['CSV of parallel streams', together(csvStream(3, 0.5), csvStream(4, 0.5), csvStream(-1, 1))],
    [
      'enhanced CSV',
      [
        'time,srcaddress,srcport,dstaddr,dstport,transferid,istart,iend,bytes,speed',
        ...csvStream(1, 1).map((row) => `+0100:${row.replace('-', ',')}`),
      ],
    ],
    ['JSON with omitted intervals', json([{ sum: sum(1, { omitted: true }) }, ...sums])],
    [
      'JSON whose clock restarts late',
      json([{ sum: sum(1, { omitted: true }) }, { sum: sum(6, { start: 1, end: 1, seconds: 2 }) }, ...sums.slice(1)]),
    ],
    [
      "a client's JSON of both directions",
      json(each((_, rate) => ({ sum: upload, sum_bidir_reverse: sum(rate) }))),
      bothEnds,
    ],
    [
      "a server's JSON of both directions",
      json(each((_, rate) => ({ sum: sum(rate), sum_bidir_reverse: upload }))),
      bothEnds,
    ],
    [
      'older JSON of both directions',
      json(each((_, rate) => ({ streams: [sum(rate / 2), sum(rate / 2), upload], sum: upload }))),
      bothEnds,
    ],
    ['a stream of JSON', events(sums)],
    ['a stream that breaks off', [...events(sums), '{"event":"inter'], /line 5: the last line is cut short/],
    ['a log of JSON', [...json(sums.slice(0, 1)), 'iperf3: interrupt', ...json(sums.slice(1))], /holds 2 tests/],
  ].map(([name, lines, warning]) => ({ name, lines, warning })),
)('reads $name', ({ lines, warning }) => {
  expect(parse(lines.join('\n'))).toMatchObject({
    capacity: { edgesMs: [0, 1000, 2000, 3000], mbps: rates.map((rate) => expect.closeTo(rate, 1)) },
    warnings: warning ? [expect.stringMatching(warning)] : [],
  });
});

test('joins tests that follow each other, whatever their streams are called', () => {
  for (const next of ['[  3]', '[  4]']) {
    const { capacity, warnings } = parse(
      [...intervals('[  3]'), line('[  3]', 0, 3, 50), ...intervals(next)].join('\n'),
    );
    expect([capacity.mbps, warnings]).toEqual([[...rates, ...rates], [expect.stringMatching(/holds 2 tests/)]]);
  }
});

test('names a missing interval', () => {
  const { capacity, warnings } = parse(intervals('[  5]').toSpliced(1, 1).join('\n'));
  expect([capacity.edgesMs, warnings]).toEqual([
    [0, 2000, 3000],
    [expect.stringMatching(/line 2: no interval covers/)],
  ]);
});

test.each([
  [['[ ID] Interval  Transfer  Bitrate', line('[  3]', 0, 10, 8)], /only iperf's totals.*--interval/],
  [['iperf3: error - unable to connect to server'], /unable to connect.*Record it again/],
  [together(intervals('a: [  5]'), intervals('b: [  5]')), /tests that ran at once are interleaved/],
  [together(csvStream(3, 1), csvStream(4, 1, '::1,5001,::2,4004')), /line 2: it interleaves several series/],
  [json([{ sum: sum(1, { omitted: true }) }]), /only omitted ones/],
])('refuses what is no trace of one link (%#)', (lines, message) => {
  expect(() => parse(lines.join('\n'))).toThrow(message);
});
