import { expect, test } from '@jest/globals';
import { suiteNames } from '../../campaign/defaults.ts';
import { backends } from '../../evaluation/backends/index.ts';
import { scenarioHash } from '../../scenarios/scenario.ts';
import { readSuite } from '../../scenarios/suites.ts';

const noWarning = (message) => {
  throw new Error(message);
};

test.each(suiteNames)('the suite %s has no repeats, and runs in virtual and in real time', (name) => {
  const scenarios = readSuite(name, noWarning).scenarios.map(({ scenario }) => scenario);
  expect(new Set(scenarios.map(scenarioHash)).size).toBe({ standard: 49, wan: 324 }[name]);
  expect(scenarios.flatMap((each) => backends.virtual.refusal(each) ?? backends.realtime.refusal(each) ?? [])).toEqual(
    [],
  );
});

test('each standard scenario says what it tests, and cites a section of the RFC', () => {
  const { scenarios } = readSuite('standard', noWarning);
  expect(scenarios.filter(({ description }) => !/\w.* \(RFC 9743, [5-7](\.\d+)*\)$/.test(description ?? ''))).toEqual(
    [],
  );
});
