import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { holdOut } from '../../traces/hold-out.ts';
import { checkProperty } from '../support/property.ts';

/** A trace for each letter, which names its recording. */
const tracesOf = (recordings, domain = 'lab') =>
  [...recordings].map((recording, index) => ({ domain, recording, scheduleHash: `${domain}${index}` }));

test('holds out the share of each domain, by seed', () => {
  const traces = [...tracesOf('abcdefghij'), ...tracesOf('klmno', 'other')];
  const draw = (seed) => [...holdOut(traces, 0.2, seed).heldOut];
  expect(draw(1).map((trace) => trace.domain)).toEqual(['lab', 'lab', 'other']);
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
  expect(holdOut(traces, 0.2, 1).notes).toEqual([]);
  expect(holdOut(tracesOf('a'), 0, 1)).toEqual({ heldOut: new Set(), notes: [] });
});

test.each([
  ['a', 0, /single trace cannot be held out/],
  ['aaaaaaaaaa', 2, /one recording, so the 2 held out are not independent/],
  ['aaaaabbbbb', 5, /only 2 recordings, 5 of 10/],
])('says when %s are too few recordings', (recordings, held, note) => {
  const { heldOut, notes } = holdOut(tracesOf(recordings), 0.2, 1);
  expect([heldOut.size, notes]).toEqual([held, [expect.stringMatching(note)]]);
});

test('copies stay on one side, a recording too unless a note says so, and the search keeps some of each domain', () => {
  const trace = fc.record({ domain: fc.constantFrom('x', 'y'), recording: fc.nat(12), scheduleHash: fc.nat(60) });
  checkProperty(
    fc.property(
      fc.array(trace, { maxLength: 30, size: 'max' }),
      fc.constantFrom(0.01, 0.2, 0.9),
      fc.nat(),
      (traces, share, seed) => {
        const { heldOut, notes } = holdOut(traces, share, seed);
        const searched = traces.filter((each) => !heldOut.has(each));
        const isSplit = (key) => searched.some((each) => [...heldOut].some((held) => held[key] === each[key]));
        expect(isSplit('scheduleHash')).toBe(false);
        expect(isSplit('recording') && !notes.some((note) => note.includes('not independent'))).toBe(false);
        expect(new Set(searched.map((each) => each.domain))).toEqual(new Set(traces.map((each) => each.domain)));
      },
    ),
  );
});
