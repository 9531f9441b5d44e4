// Usage: node bench/rivals.js CAMPAIGN_FILE PATCH RIVAL... [--rtt-ms N] [--backend realtime]
// A patch beside stock and its rivals, which are files, `cubic` or `repaired`, on the campaign's held-out traces and a fresh seed.
import { parse } from 'node:path';
import { parseArgs } from 'node:util';
import { readReply, CandidateBuilder } from '../dist/candidates/builder.js';
import { backends } from '../dist/evaluation/backends/index.js';
import { Evaluator } from '../dist/evaluation/evaluator.js';
import { objective } from '../dist/evaluation/objective.js';
import { isControlName } from '../dist/campaign/source.js';
import { loadOf } from '../dist/campaign/setup.js';
import { verificationOn } from '../dist/scenarios/verification.js';
import { readCampaign } from '../dist/campaign/read-campaign.js';
import { pairedInterval } from '../dist/statistics/interval.js';
import { meanOf } from '../dist/statistics/mean.js';
import { deriveSeed } from '../dist/statistics/random.js';
import { readInputs } from '../dist/search/admission/read-inputs.js';

const options = { 'rtt-ms': { type: 'string' }, backend: { type: 'string', default: 'virtual' } };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
const [file, patch, ...rivals] = positionals;
const notify = console.error;
// Only the traces are needed, so the campaign's saved replies may be missing.
const config = { ...readCampaign(file), proposers: [] };
if (flags['rtt-ms']) {
  // The queues stay the same multiples of the BDP.
  for (const set of config.traces) set.bdpBytes &&= Math.round((set.bdpBytes * flags['rtt-ms']) / config.network.rttMs);
  config.network.rttMs = Number(flags['rtt-ms']);
}
const backend = backends[flags.backend];
await backend.prepare(notify);
const { setup, schedules } = readInputs(config, notify);
const traceOf = ({ domain, trace }) => `${domain}/${trace}`;
const traces = [...new Set(setup.heldOut.map(traceOf))];
// Real time is dear, so each trace runs on one of its conditions, in turn.
const conditions = traces.flatMap((trace, index) => {
  const own = setup.heldOut.filter((condition) => traceOf(condition) === trace);
  return backend.realTime ? own[index % own.length] : own;
});

const builder = new CandidateBuilder(notify);
async function built(name) {
  const checked = await (isControlName(name) ? builder.control(name) : builder.reply(readReply(name)));
  if (checked.status !== 'ok') throw new Error(`${name} is ${checked.status}: ${checked.reason}`);
  return checked;
}
const names = [patch, 'stock', ...rivals];
const [cubic, ...controllers] = await Promise.all(['cubic', ...names].map(built));
const seed = deriveSeed(config.seed, 'rivals');
const evaluator = new Evaluator({ notify });
/** Each controller's outcomes in one phase of a verification. */
async function outcomesIn(phase, chosen) {
  const experiments = chosen.map((condition) => verificationOn[phase](condition, loadOf(config)));
  const evaluation = { backend, experiments, schedules, seed, controls: { cubic: cubic.binary } };
  const all = [];
  for await (const outcomes of evaluator.evaluateEach(controllers, evaluation)) all.push(outcomes);
  return all;
}
const records = await outcomesIn('verify', conditions);
const usable = [...conditions.keys()].filter(
  (index) => records[1][index].status === 'ok' && records.every((own) => own[index].status !== 'disturbed'),
);
const utilityOf = (own, index) => objective(own[index], records[1][index], config.utility);

const shared = conditions.filter((_, index) => index % 5 === 0);
const meanShares = async (phase) =>
  (await outcomesIn(phase, shared)).map((outcomes) => meanOf(outcomes.map(({ firstFlowShare }) => firstFlowShare)));
const [besideCubic, besideItself] = await Promise.all(['versus-cubic', 'versus-self'].map(meanShares));
const percent = (value) => `${(100 * value).toFixed(1)}%`;

function rowOf(own, place) {
  const mean = (figure) => meanOf(usable.map((index) => own[index][figure]));
  const leads = usable.map((index) => ({
    cluster: conditions[index].recording,
    value: utilityOf(records[0], index) - utilityOf(own, index),
  }));
  const lead = pairedInterval(leads, { comparisons: names.length - 1, seed });
  return {
    controller: parse(names[place]).name,
    utility: meanOf(usable.map((index) => utilityOf(own, index))).toFixed(3),
    "the patch's lead": place ? `${lead.mean.toFixed(3)} (${lead.low?.toFixed(3)} to ${lead.high?.toFixed(3)})` : '',
    loss: percent(mean('lossRate')),
    'p95 queue delay': `${mean('queueDelayP95Ms').toFixed(0)} ms`,
    'share beside Cubic': percent(besideCubic[place]),
    "latecomer's share": percent(1 - besideItself[place]),
  };
}
console.table(records.map(rowOf));
console.log(
  `${usable.length} of ${conditions.length} conditions, of ${traces.length} traces; shares on ${shared.length}`,
);
