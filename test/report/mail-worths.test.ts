import { expect, test } from '@jest/globals';
import { measuredWorths } from '../../report/mail/worths.ts';

test("an edit's mean is followed by its worst scenario, whose name cannot end the message", () => {
  const throughput = { mean: 0.03, error: 0.2, worst: { scenario: 'a\n--- b', change: Math.log(0.8) } };
  const lossRate = { mean: 0, error: 0, worst: { scenario: 'slight', change: 0.001 } };
  const effects = { throughput, latency: null, queueDelay: null, lossRate };
  const [, entry] = measuredWorths([{ file: 'bbr.c', line: 1, code: 'x', effects }], 'the suite');
  expect(entry.replace(/\s+/g, ' ')).toMatch(/At worst: throughput -20.0% on a --- b$/);
  expect(entry).not.toMatch(/^---/m);
});
