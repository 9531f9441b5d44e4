import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { virtualBackend } from '../../evaluation/backends/virtual.ts';
import { Evaluator } from '../../evaluation/evaluator.ts';
import { readScenarios } from '../../scenarios/file/read.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { builder, notify } from '../support/links.ts';
import { sharedPath, testWithShared } from '../support/shared.ts';

const [stock, cubic] = [await builder.control('stock'), await builder.control('cubic')];

async function expectBuildsToAgree(path, controller, count) {
  const { scenarios, schedules } = readScenarios(path, notify);
  const experiments = scenarios.map((named) => scenarioExperiment(named, 0));
  const settings = { experiments, schedules, seed: 1, controls: { cubic: cubic.binary } };
  const outcomesOf = (build) =>
    new Evaluator({ notify, jobs: 1 }).evaluate(controller, { ...settings, backend: virtualBackend(build) });
  const tuned = await outcomesOf('tuned');
  expect(tuned.map(({ status }) => status)).toEqual(Array(count).fill('ok'));
  expect(await outcomesOf('plain')).toEqual(tuned);
}

test('tuned and plain builds give identical records with every part of a link and every workload', async () => {
  const path = fileURLToPath(new URL('every-part.yaml', import.meta.url));
  for (const controller of [stock, cubic]) await expectBuildsToAgree(path, controller, 4);
});

testWithShared('tuned and plain builds give identical records on the 16 reference scenarios', async () => {
  for (const controller of [stock, cubic])
    await expectBuildsToAgree(sharedPath('reference/wide/scenarios.json'), controller, 16);
});
