import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readReply, CandidateBuilder } from '../../dist/candidates/builder.js';
import { objective } from '../../dist/evaluation/objective.js';
import { parseCampaign } from '../../dist/campaign/read-campaign.js';
import { meanOf } from '../../dist/statistics/mean.js';
import { readInputs } from '../../dist/search/admission/read-inputs.js';
import { ccforgeIn, jsonOf } from '../../test/support/cli.js';
import { paperTraces, sharedPath } from './conditions.js';
import { measure } from './measure.js';

const notify = () => undefined;
const load = { downloads: 1, downloadS: 10, requestsS: 3 };
const tracesPerSearched = 3;

/** The default search, with 100 replies. */
export const hundredReplies = { samples: 28, rounds: 3, parents: 4, variants: 6 };
export const fourHundredReplies = { samples: 100, rounds: 3, parents: 10, variants: 10 };
export const paperSearch = { strategy: 'paper', ...fourHundredReplies };

/**
 * Holds out half of the recordings, and searches on a third of the other traces. Returns a function that runs a campaign
 * there, and scores its best on the held-out traces with a fresh seed.
 */
export async function heldOutSearch(folder, seed) {
  const proposers = [{ replies: sharedPath('replies/model-written') }, { offline: true }];
  const split = parseCampaign({ seed, traces: paperTraces, proposers, verify: { holdOut: 0.5 } }, folder);
  const { setup, schedules } = readInputs(split, notify);
  const traces = paperTraces.map((set) => {
    const names = new Set(setup.conditions.flatMap(({ domain, trace }) => (domain === set.domain ? trace : [])));
    const files = [...names].filter((_, index) => index % tracesPerSearched === 0);
    return { ...set, files: files.map((name) => `${set.files}/${name}.txt`) };
  });
  // This benchmark does not read what the verification finds.
  const suite = join(folder, 'suite.json');
  const flows = [{ workload: 'bulk' }];
  writeFileSync(
    suite,
    JSON.stringify([{ name: 'plain', seconds: 2, rttMs: 20, down: { mbps: 2, queueBdp: 4 }, flows }]),
  );
  const common = {
    seed,
    load,
    traces,
    proposers,
    screening: { conditions: 10 },
    controls: { tuned: false },
    // Verifying brings the audit, so that no winner rests on undefined behaviour.
    verify: { finalists: 1, holdOut: 0, backend: 'virtual', suite },
    challenge: { work: 0.1 },
  };
  const measured = (controller) => measure(controller, { conditions: setup.heldOut, schedules }, { load, seed: 0 });
  const builder = new CandidateBuilder(notify);
  const stock = await measured(await builder.control('stock'));

  return async (name, { search, env }) => {
    const file = join(folder, `${name}-${seed}.json`);
    writeFileSync(file, JSON.stringify({ ...common, search }));
    const [{ generated, evaluations, best, patch }] = await jsonOf(ccforgeIn(folder, env)('run', file, '--json'));
    const records = await measured(await builder.reply(readReply(patch)));
    const heldOut = meanOf(records.map((record, index) => objective(record, stock[index], split.utility)));
    return { replies: generated, evaluations, searched: best.utility, heldOut };
  };
}
