import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { readSuite } from '../../scenarios/suites.ts';
import { ccforgeIn, jsonOf } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { fixtureJson, releasedFolder } from './fixtures.js';

const [campaigns, answers, printed] = ['campaigns.json', 'answers.json', 'printed.json.gz'].map(fixtureJson);
let server;
beforeEach(async () => (server = await startModelServer(({ headers }) => answers[headers['x-request-seed']])));
afterEach(() => server.close());

function run(folder, name, changes = {}) {
  const proposers = campaigns[name].proposers.map((model) => ({ ...model, baseUrl: server.baseUrl }));
  writeFileSync(join(folder, 'campaign.yaml'), JSON.stringify({ ...campaigns[name], proposers, ...changes }));
  return ccforgeIn(folder)('run', 'campaign.yaml', '--json');
}

test('a campaign that was killed under the release ends as it did there, and buys no stored reply again', async () => {
  const folder = await releasedFolder('stopped');
  const [before] = await jsonOf(ccforgeIn(folder)('status', '--json'));
  expect(before).toMatchObject({ state: 'running', round: 1, generated: 12 });
  const resumed = await run(folder, 'plain');
  expect(resumed.stderr).toMatch(/another revision of ccforge's workflows\. The campaign starts afresh from the store/);
  const [after] = await jsonOf(resumed);
  const { state, generated, compiled, evaluations, ranking, controls, verification } = printed.plain.status;
  const { finalists, stock, cubic, winner } = verification;
  // The release also measured the two parents on the three conditions of the first heat.
  expect(after).toMatchObject({ state, generated, compiled, evaluations: evaluations - 6, ranking, controls });
  expect(after.verification).toMatchObject({ finalists, stock, cubic, winner });
  expect(server.requests).toHaveLength(generated - before.generated);

  // Its file knows of no suite and no challenge. It gets both, and what regresses there changes no verdict.
  const [{ suite, challenge }] = after.verification.finalists;
  const standard = readSuite('standard', console.error).scenarios;
  expect(suite).toMatchObject({ name: 'standard', scenarios: standard.length });
  expect(suite.regressions).toContainEqual(expect.objectContaining({ name: 'fq-codel', metric: 'lossRate' }));
  expect(challenge.tried).toBeGreaterThan(100);
  expect((await ccforgeIn(folder)('status')).stdout).toMatch(
    /regresses in .*fq-codel[^]*Confirmed: .* But it regresses/,
  );
}, 480_000);

test('a campaign that ran out of money under the release stays finished, and goes on with more', async () => {
  const folder = await releasedFolder('finished');
  const { generated, reason } = printed.capped.status;
  expect(await jsonOf(run(folder, 'capped'))).toMatchObject([{ state: 'finished', generated, reason }]);
  const [after] = await jsonOf(run(folder, 'capped', { budget: { usd: 5 } }));
  expect(after).toMatchObject({ state: 'finished', reason: null, generated: generated + server.requests.length });
  expect(after.generated).toBeGreaterThanOrEqual(campaigns.capped.search.samples);
});
