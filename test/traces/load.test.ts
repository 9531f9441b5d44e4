import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { conditionsOf, queueSizes } from '../../scenarios/conditions.ts';
import { loadTraceSet } from '../../traces/load.ts';
import { scratch } from '../support/scratch.ts';

const rows = (seconds, rate) => Array.from({ length: seconds }, (_, second) => `${second} ${rate(second)}\n`).join('');
const steady = (mbps, seconds = 30) => `seconds Mbps\n${rows(seconds, () => mbps)}`;

function load(files, { path = '', ...set } = {}) {
  const warnings = [];
  const given = { domain: 'lab', scale: 1, files: join(scratch(files), path), ...set };
  const traces = loadTraceSet(given, 1, (message) => warnings.push(message));
  return { traces, warnings, names: traces.map((trace) => trace.name) };
}

test('reads a folder in order, and says what it skips', () => {
  const files = { 'b.txt.gz': gzipSync(steady(24)), 'a.csv': steady(12), 'README.md': 'x', '.hidden': 'x' };
  const { traces, names, warnings } = load(files, { scale: 0.5 });
  expect(names).toEqual(['a', 'b']);
  expect(traces.map((trace) => trace.meanMbps)).toEqual([6, 12]);
  expect(traces[1].schedule).toEqual(new Uint16Array(30_000).fill(1));
  expect(warnings).toEqual(['Skipped what is not a trace: .hidden, README.md.']);
});

test('expands a pattern, and tells clashing names apart', () => {
  const files = { 'x/a.up': steady(1), 'y/a.up': steady(1), 'y/a.down': steady(2), 'y/b.up': steady(3) };
  expect(load(files, { path: '*/*.up' }).names).toEqual(['x/a.up', 'y/a.up', 'b']);
  expect(load(files, { path: 'y' }).names).toEqual(['a.down', 'a.up', 'b']);
  expect(() => load(files, { path: '*.csv' })).toThrow(/No trace matches/);
  expect(() => load({})).toThrow(/There is no trace in/);
});

test('the hash follows the content, not the format', () => {
  const [a, b, c] = load({
    a: '0 12',
    b: rows(1000, () => '').replace(/\d+ /g, (ms) => `${Number(ms) + 1}`),
    c: '0 24',
  }).traces;
  expect(a.scheduleHash).toBe(b.scheduleHash);
  expect(a.scheduleHash).not.toBe(c.scheduleHash);
});

test('cuts windows of one recording, and leaves out those that are all outage', () => {
  const drive = rows(100, (second) => [12, 0, 24, 36][Math.floor(second / 30)]);
  const { traces, names, warnings } = load({ drive, walk: steady(1) }, { windowS: 30, unit: 'Mbps' });
  expect(names).toEqual(['drive-w01', 'drive-w03', 'walk-w01']);
  expect(traces.map((trace) => trace.meanMbps)).toEqual([12, 24, 1]);
  expect(traces.map((trace) => trace.recording === traces[0].recording)).toEqual([true, true, false]);
  expect(warnings).toEqual([expect.stringMatching(/all outage, such as drive-w02/)]);
});

test('warns once a set of unused and of repeated traces', () => {
  expect(load({ a: steady(1, 300), b: steady(2, 300) }).warnings).toEqual([expect.stringMatching(/90% .* unused/)]);
  expect(load({ a: steady(1, 5), b: steady(2, 5) }).warnings).toEqual([expect.stringMatching(/repeats \(2 of 2\)/)]);
});

test('says once for a set that it takes rates with no unit as Mbps', () => {
  const bare = rows(30, () => 300);
  const files = { a: steady(1), b: bare, c: bare };
  expect(load(files).warnings).toEqual([expect.stringMatching(/b and 1 more: .* read as Mbps.*--unit kbps/)]);
  expect(load(files, { unit: 'Mbps' }).warnings).toEqual([]);
});

test("reads a set's files by its keys", () => {
  const keys = { column: 1, unit: 'kbps', timeColumn: 2, timeUnit: 'ms' };
  const [trace] = load({ a: '12000 0\n24000 15000' }, keys).traces;
  expect([trace.meanMbps, trace.schedule.length]).toEqual([18, 30_000]);
});

test('names a trace with no capacity', () => {
  expect(() => load({ dead: steady(0), fine: steady(1) })).toThrow(/The trace dead cannot deliver/);
});

test('takes recordings from a table above the folder, or from a named one', () => {
  const files = { 'set/a.txt': steady(1), 'set/b.txt': steady(2) };
  const recordings = (more, set) => load({ ...files, ...more }, { path: 'set', ...set }).traces.map((t) => t.recording);
  expect(recordings({ 'sources.tsv': 'file\tupstream_path\nset/a.txt\tride\nset/b.txt\tride' })).toEqual([
    'ride',
    'ride',
  ]);
  const tables = scratch({ good: 'File,Recording\na.txt,bus ride\nb,tram', bad: 'x,y' });
  expect(recordings({}, { recordings: join(tables, 'good') })).toEqual(['bus ride', 'tram']);
  expect(() => recordings({}, { recordings: join(tables, 'bad') })).toThrow(/needs a column "file"/);
});

test('synthetic traces follow the seed, differ, and have the wanted mean', () => {
  const set = { domain: 'demo', scale: 1, synthetic: { count: 12, meanMbps: 8 } };
  const draw = (seed) => loadTraceSet(set, seed, () => {});
  const hashes = (seed) => draw(seed).map((trace) => trace.scheduleHash);
  expect(hashes(1)).toEqual(hashes(1));
  expect(new Set([...hashes(1), ...hashes(2)]).size).toBe(24);
  expect(draw(1)[0].schedule).toHaveLength(60_000);
  expect(queueSizes(draw(1), 100, [1])).toEqual([100_000]);
});

test('conditions run trace by trace, with queues that fit', () => {
  const { traces } = load({ a: steady(4), b: steady(12) });
  expect(queueSizes(traces, 50, [1, 0.5])).toEqual([50_000, 25_000]);
  expect(queueSizes(traces, 50, [0.5], 7001)).toEqual([3501]);
  const conditions = (queueBytes) => conditionsOf(traces, { rttMs: 50, queueBytes });
  expect(conditions([9000, 1504]).map((c) => `${c.trace} ${c.queueBytes}`)).toEqual([
    'a 9000',
    'a 1504',
    'b 9000',
    'b 1504',
  ]);
  expect(() => conditions([1503])).toThrow(/smaller than one packet/);
  expect(() => conditions([1e8])).toThrow(/above the limit/);
});
