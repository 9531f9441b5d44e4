import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decodeText } from '../../campaign/decode-text.ts';
import { UserError } from '../../campaign/user-error.ts';
import { scheduleOf } from '../../traces/schedule.ts';
import { checkProperty } from '../support/property.ts';
import { parse } from './parse.ts';

const clock = (ms) => new Date(1709683190000 + ms).toISOString();
const timeStyles = [
  (ms) => String(ms / 1000),
  (ms) => String(77 + ms / 1000),
  (ms) => String(1.7e9 + ms / 1000),
  (ms) => String(1.7e12 + ms),
  (ms) => clock(ms),
  (ms) => clock(ms).slice(11, -1),
  (ms) => clock(ms).replace(/[-:TZ]/g, ''),
  (ms) => clock(ms).replace('Z', 'CET'),
  (ms) => clock(ms).slice(0, -1).replace('T', ' '),
];
const saving = fc.record({
  time: fc.constantFrom(...timeStyles),
  delimiter: fc.constantFrom(' ', '\t', ',', ';', ', ', '  '),
  decimalComma: fc.boolean(),
  title: fc.constantFrom('', 'Tram 4, second ride\n', '# 5G; car\n\n'),
  header: fc.boolean(),
  between: fc.constantFrom('\n', '\r\n', '\r', '\n\n', '\n# note\n'),
  encoding: fc.constantFrom('utf8', 'utf16le'),
  mark: fc.constantFrom('', '\ufeff'),
});
const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 50 }), fc.nat(99_999)), { minLength: 2, maxLength: 40 });

test('however a trace is saved, it gives the same rates at the same times', () => {
  checkProperty(
    fc.property(steps, saving, (drawn, style) => {
      const timesMs = drawn.map((_, row) => drawn.slice(0, row).reduce((sum, [tenths]) => sum + tenths * 100, 0));
      const mbps = drawn.map(([, hundredths]) => hundredths / 100);
      const comma = style.decimalComma && !style.delimiter.includes(',');
      const rows = timesMs.map((ms, row) => [style.time(ms), mbps[row]].join(style.delimiter));
      const lines = rows.map((row) => (comma ? row.replaceAll('.', ',') : row));
      if (style.header) lines.unshift(['time', 'Mbps'].join(style.delimiter));
      const { capacity } = parse(
        decodeText(Buffer.from(style.mark + style.title + lines.join(style.between), style.encoding)),
      );
      expect([capacity.edgesMs.slice(0, -1), capacity.mbps]).toEqual([timesMs, mbps]);
    }),
    300,
  );
});

const samples = [
  'time,rate_kbps\n0,1500\n1,2000\n2.5,0\n',
  '10:00:00;1,5\n10:00:01;2\n',
  '0\n1\n1\n7\n12\n',
  '2,Mbits/sec\n700,Kbits/sec\n',
  '1600000000 1000 50.1 4.2 125000 1000\n1600000002 3000 50.1 4.2 1000000 2000\n',
  'Timestamp,DL_bitrate\n2021.05.01_08.00.00,1000\n2021.05.01_08.00.02,6000\n',
  'timestamp_start_dl,download\n2025-01-01 10:00:00.5,100\n2025-01-01 10:00:01.5,200\n',
  '[{"duration_ms":500,"bandwidth_kbps":6000},{"duration_ms":9,"bandwidth_kbps":1}]',
  '{"intervals":[{"sum":{"seconds":1,"bytes":100000}}]}',
  '{"event":"start","data":{}}\n{"event":"interval","data":{"sum":{"seconds":1,"bytes":100000}}}\n',
  '{"timestamps":[0,0.5,1],"bandwidths":[3,4,5]}',
  '{"uplink":{"trace_pattern":[{"duration":500,"capacity":600}]}}',
  '[  5] 0.00-1.00 sec 1 MBytes 8 Mbits/sec\n[  7] 0.00-1.00 sec 1 MBytes 8 Mbits/sec\n[  5] 1.00-2.00 sec 0 Bytes 0 bits/sec\n',
  '20250311092057,::1,1,::2,2,3,0.0-1.0,1000,8000\n20250311092058,::1,1,::2,2,3,1.0-2.0,1000,8000\n',
  '# base timestamp: 5\n6 # 1504\n6 + 60\n9 # 1504\n',
  '1.0 MB / 0.50 sec = 16.0 Mbps\n',
  'time,stream,mbps\n0,1,5\n0,2,6\n1,1,5\n1,2,\n2,1,4\n2,2,4\n',
  '0 1\n0.001 2\n0.002 3\n3 4\n3.001 5\n3.002 6\n',
];
const splinter = fc.oneof(
  fc.constantFrom(...'\n\t ,;"#-.:|0'.split(''), '', 'e308', 'e-320', '9999999999', 'null', 'Gbps', '[]', '{}'),
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.constantFrom(...samples),
);
const edits = fc.array(fc.tuple(fc.nat(1000), fc.nat(8), splinter), { maxLength: 5 });
const options = fc.constantFrom(
  {},
  {},
  { unit: 'kbps' },
  { column: 1 },
  { column: '3' },
  { timeColumn: 2 },
  { timeUnit: 'ms' },
);

test('a damaged file gives a playable trace or a message that names it', () => {
  checkProperty(
    fc.property(fc.constantFrom(...samples), edits, options, (sample, changes, given) => {
      const text = changes.reduce((content, [position, removed, inserted]) => {
        const at = position % (content.length + 1);
        return content.slice(0, at) + inserted + content.slice(at + removed);
      }, sample);
      let capacity;
      try {
        capacity = parse(text, given).capacity;
        expect(scheduleOf(capacity, 1, 't').meanMbps).toBeGreaterThanOrEqual(0);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        expect(error.message).toMatch(/^(The trace )?t\b/);
        return;
      }
      expect(capacity.mbps.every((mbps) => mbps >= 0 && mbps < Infinity)).toBe(true);
      expect(capacity.edgesMs).toEqual([0, ...capacity.mbps.map(() => expect.any(Number))]);
      expect(capacity.edgesMs).toEqual(capacity.edgesMs.toSorted((a, b) => a - b));
    }),
    500,
  );
});
