import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { fromSteps } from '../../traces/capacity.ts';
import { toMahimahi } from '../../traces/convert.ts';
import { chancesOf, scheduleOf } from '../../traces/schedule.ts';
import { checkProperty } from '../support/property.ts';
import { parse } from './parse.ts';

const scheduleFrom = (text, scale = 1) => [...scheduleOf(parse(text).capacity, scale, 't').schedule];
const total = (chances) => chances.reduce((sum, count) => sum + count, 0);

test('chances match a count of whole bits, millisecond by millisecond', () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 1, max: 200 }), fc.nat(100_000)), { minLength: 1 });
  checkProperty(
    fc.property(steps, (drawn) => {
      let bits = 0;
      const expected = drawn
        .flatMap(([ms, kbps]) => Array(ms).fill(kbps))
        .map((kbps) => Math.floor((bits = (bits % 12_000) + kbps) / 12_000));
      const capacity = fromSteps(drawn.map(([durationMs, kbps]) => ({ durationMs, mbps: kbps / 1000 })));
      expect([...chancesOf(capacity, 1, 't')]).toEqual(expected);
    }),
  );
});

test('a mahimahi trace keeps its chances, with millisecond 0 as its last', () => {
  expect(scheduleFrom('0\n1\n1\n3\n5')).toEqual([2, 0, 1, 0, 2]);
  expect(scheduleFrom('1\n1\n3\n3', 0.5)).toEqual([1, 0, 1]);
});

test('a short trace of a few kbps keeps its rate as it repeats', () => {
  const schedule = scheduleFrom('0 0.005');
  expect((total(schedule) * 12) / schedule.length).toBeCloseTo(0.005, 4);
});

test('cuts at 120 s', () => {
  expect(scheduleFrom('time_s Mbps\n0 12\n100 12')).toHaveLength(120_000);
});

test('refuses 2 Gbps with a scale that works', () => {
  expect(() => scheduleFrom('0 2000')).toThrow(/averages 2000 Mbps.*scale.* 0\.5 or less/);
  expect(total(scheduleFrom('0 2000', 0.5))).toBe(83_333);
});

test('a converted trace reads back to the same chances', () => {
  const { capacity } = parse('0 3\n1 0\n2 30');
  expect(scheduleFrom(toMahimahi(capacity, 2, 't', () => {}).toString())).toEqual([...chancesOf(capacity, 2, 't')]);
});

test('a converted trace keeps an outage at its end', () => {
  const warnings = [];
  const text = toMahimahi(parse('0 12\n1 0').capacity, 1, 't', (message) => warnings.push(message)).toString();
  expect(parse(text)).toMatchObject({ durationS: 2, meanMbps: 6 });
  expect(warnings).toEqual([expect.stringMatching(/ends in an outage/)]);
});
