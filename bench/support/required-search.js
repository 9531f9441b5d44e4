import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ccforgeIn, jsonOf, root } from '../../test/support/cli.js';
import { sharedPath } from './conditions.js';

/** The cheaper scenarios of the standard suite in which known rewrites fail. The whole suite would take days. */
const required = ['beside-cubic-deep', 'beside-stock', 'short-among-long', 'lossy-responses', 'rtt-rises', 'dsl'];
const paths = { mbps: [2, 5], rttMs: [30, 80], queues: [1, 8], runs: 1 };
const beside = (name, flow) => ({
  template: { name, seconds: 12, flows: [{ workload: 'requests', startS: 1, ...flow }, { workload: 'bulk' }] },
  ...paths,
});

/**
 * Returns a function that runs a campaign on traces, video and API calls, with a tail, a limit, a required suite and
 * counterexamples. Its result is the finalist's utility on the held-out conditions, or 0 if no candidate could win.
 */
export function requiredSearch(folder, seed) {
  const standard = parse(readFileSync(join(root, 'scenarios/suites/standard.yaml'), 'utf8'));
  const suite = join(folder, 'suite.json');
  writeFileSync(suite, JSON.stringify(standard.filter(({ name }) => required.includes(name))));
  const common = {
    seed,
    traces: [{ domain: 'shallow', synthetic: { count: 16, meanMbps: 2 } }],
    load: { downloads: 1, downloadS: 10, requestsS: 3 },
    scenarios: [beside('api', {}), beside('video', { responseBytes: 100_000, everyS: 1 })],
    utility: { tailWeight: 0.25 },
    require: { suite, limits: [{ metric: 'throughputKbps', min: 0.9, of: 'stock', over: 'mean' }] },
    challenge: { keep: 1, work: 2 },
    proposers: [{ replies: sharedPath('replies/model-written') }, { offline: true }],
    screening: { pilots: 6, conditions: 6 },
    controls: { tuned: false, repaired: false },
    verify: { finalists: 1, holdOut: 0.5, backend: 'virtual', suite },
  };
  return async (name, { search, env }) => {
    const file = join(folder, `${name}-${seed}.json`);
    writeFileSync(file, JSON.stringify({ ...common, search: { ...search, strip: false } }));
    const [{ evaluations, verification }] = await jsonOf(ccforgeIn(folder, env)('run', file, '--json'));
    const [finalist] = verification?.finalists ?? [];
    return { evaluations, heldOut: finalist?.againstStock?.mean ?? 0, confirmed: Number(finalist?.confirmed ?? 0) };
  };
}
