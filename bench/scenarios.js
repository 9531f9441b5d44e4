// Usage: node bench/scenarios.js [CONTROLLER]. What a packet costs in each scenario, against a plain download, for stock
// or cubic. Only the emulator's CPU time counts. The scenarios take turns, and each one's best round counts.
import { join } from 'node:path';
import { rounded } from '../dist/campaign/rounded.js';
import { CandidateBuilder } from '../dist/candidates/builder.js';
import { virtualBackend } from '../dist/evaluation/backends/virtual.js';
import { runsOf } from '../dist/evaluation/runs.js';
import { parseScenarios, readScenarios } from '../dist/scenarios/file/read.js';
import { scenarioExperiment } from '../dist/scenarios/scenario-experiment.js';
import { hasShared, sharedPath } from './support/conditions.js';
import { cpuMs } from './support/cpu.js';
import { hasNs3, timeNs3Download } from './support/ns3.js';

const rounds = 4;
// Far above the tick in which CPU time is counted.
const packetsInARound = 1_000_000;
const notify = console.error;
const builder = new CandidateBuilder(notify);
const binaries = {
  candidate: (await builder.control(process.argv[2] ?? 'stock')).binary,
  cubic: (await builder.control('cubic')).binary,
};
let peakKb = 0;
const backend = virtualBackend('tuned', { onPeakMemory: (kilobytes) => (peakKb = kilobytes) });
await backend.prepare(notify);

/** Takes so many runs of a scenario in one process. */
async function measure({ named, schedules }, count) {
  const runs = [];
  for (let draw = 0; draw < count; draw++)
    runs.push(...(await runsOf(scenarioExperiment(named, draw), { schedules, seed: 1 })));
  const { flows } = named.scenario;
  const controllers = flows.map(({ controller = 'candidate' }) => binaries[controller]);
  const total = { ms: -cpuMs().children, packets: 0, handshakes: 0, runs: count };
  for await (const result of backend.run(controllers, runs, { notify })) {
    if (result.status !== 'ok') throw new Error(`${named.name} failed: ${result.reason}`);
    total.packets += result.packets;
    for (const [index, { workload, freshConnections }] of flows.entries())
      total.handshakes += freshConnections ? result.flows[index].requests + 1 : Number(workload !== 'constant');
  }
  return { ...total, ms: total.ms + cpuMs().children };
}

const casesOf = ({ scenarios, schedules }) => scenarios.map((named) => ({ named, schedules }));
function caseOf(name, seconds, mbps, flows) {
  const scenario = { name, seconds, rttMs: 40, down: { mbps, queueBdp: 1 }, flows };
  return casesOf(parseScenarios([scenario], '.', notify))[0];
}
const downloads = (count) => Array(count).fill({ workload: 'bulk' });

const plain = caseOf('a plain download', 10, 20, downloads(1));
const [one, sixteen] = [caseOf('1 flow', 20, 100, downloads(1)), caseOf('16 flows', 20, 100, downloads(16))];
const handshakes = caseOf('handshakes', 60, 20, [{ workload: 'requests', responseBytes: 1, freshConnections: true }]);
const file = hasShared
  ? sharedPath('reference/wide/scenarios.json')
  : join(import.meta.dirname, '../test/emulator/every-part.yaml');
const others = casesOf(readScenarios(file, notify));
const cases = [plain, ...others, one, sixteen, handshakes];

for (const each of cases) {
  const { packets } = await measure(each, 1);
  each.count = each === handshakes ? 2 : Math.min(80, Math.ceil(packetsInARound / packets));
}
for (let round = 0; round < rounds; round++) {
  for (const each of cases) {
    const total = await measure(each, each.count);
    if (!each.best || total.ms < each.best.ms) each.best = total;
  }
}

const handshakeMs = handshakes.best.ms / handshakes.best.handshakes;
const packetUs = ({ best }) => (1000 * (best.ms - best.handshakes * handshakeMs)) / best.packets;
const runMs = ({ best }) => best.ms / best.runs;
const rowOf = (each, against) => ({
  scenario: each.named.name,
  packets: Math.round(each.best.packets / each.best.runs),
  'ms a run': rounded(runMs(each)),
  'µs a packet': rounded(packetUs(each)),
  ratio: rounded(packetUs(each) / packetUs(against)),
});
console.log(`A handshake takes ${rounded(handshakeMs)} ms, which the time for a packet leaves out.`);
console.table([plain, ...others].map((each) => rowOf(each, plain)));
console.table([one, sixteen].map((each) => rowOf(each, one)));

const long = await measure(caseOf('10 minutes', 600, 100, downloads(16)), 1);
console.log(`16 flows for 10 minutes at 100 Mbps: ${long.ms} ms, and ${Math.round(peakKb / 1024)} MB at the peak.`);

if (hasNs3) {
  const ns3 = await timeNs3Download(rounds);
  const times = rounded(ns3.cpuMs / runMs(plain));
  console.log(`The plain download in ns-3, at ${rounded(ns3.mbps)} Mbps: ${ns3.cpuMs} ms, or ${times} times as long.`);
} else console.log("Skipped ns-3: Debian's libns3-dev is not installed.");
