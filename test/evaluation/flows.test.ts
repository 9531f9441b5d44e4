import { expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { virtualBackend } from '../../evaluation/backends/virtual.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { builder, evaluate, linkOf } from '../support/links.ts';
import { everyPacketReply, onSendReply } from '../support/replies.js';

const steady = linkOf([1]);
const bulk = { workload: 'bulk' };
const requests = (keys) => ({ workload: 'requests', ...keys });
const cubic = await builder.control('cubic');

/** One run, by default of Cubic at 12 Mbps. */
async function outcomeOf(flows, { backend = backends.virtual, controller = cubic, link = steady, down, ...keys } = {}) {
  const path = { trace: link.condition.scheduleHash, queueBytes: 60_000, ...down };
  const scenario = { seconds: 5, rttMs: 40, down: path, flows, ...keys };
  const experiments = [scenarioExperiment({ name: 'test', scenario }, 0)];
  return (await evaluate(backend, controller, [link], experiments, { controls: { cubic: cubic.binary } }))[0];
}

async function figuresOf(...args) {
  const { status, reason, figures } = await outcomeOf(...args);
  expect({ status, reason }).toEqual({ status: 'ok', reason: null });
  return figures;
}

const expectWithin = (value, low, high) => expect(Math.min(Math.max(value, low), high)).toBe(value);

test('16 downloads fill the link together, and about fairly', async () => {
  const { link, flows } = await figuresOf(Array(16).fill(bulk), { seconds: 20 });
  expectWithin(
    flows.reduce((sum, flow) => sum + flow.throughputKbps, 0),
    10_500,
    12_000,
  );
  expect(flows.reduce((sum, flow) => sum + flow.share, 0)).toBeCloseTo(1);
  expect(link.fairness).toBeGreaterThan(0.85);
});

test('a late flow is timed until the scenario ends, whichever is listed first', async () => {
  const { flows } = await figuresOf([{ ...bulk, startS: 8 }, bulk], { seconds: 10 });
  const bytes = (flows[0].throughputKbps * 2 + flows[1].throughputKbps * 10) * 125;
  expectWithin(bytes / 15e6, 0.85, 1);
  expect(flows[0].throughputKbps).toBeGreaterThan(1000);
});

test('a large response takes as long as the link needs, and a fresh connection adds its slow start', async () => {
  const roomy = { down: { queueBytes: 1e6 } };
  const [kept] = (await figuresOf([requests({ responseBytes: 300_000 })], roomy)).flows;
  const [fresh] = (await figuresOf([requests({ responseBytes: 300_000, freshConnections: true })], roomy)).flows;
  expectWithin(kept.latencyMs, 240, 260);
  expect(kept.latencyP99Ms).toBeGreaterThan(kept.latencyMs + 40);
  expectWithin(fresh.latencyMs / kept.latencyP99Ms, 0.95, 1.05);
  expect(fresh.resentBytes).toBe(0);
});

test('each flow can have an RTT of its own', async () => {
  const { flows } = await figuresOf([requests({ rttMs: 10 }), requests(), requests({ rttMs: 200 })]);
  [10, 40, 200].forEach((rttMs, index) => expectWithin(flows[index].latencyMs, rttMs + 2, rttMs + 8));
});

test('requests wait in the queue that a download beside them builds', async () => {
  const { flows } = await figuresOf([bulk, requests({ startS: 2 })], { down: { queueBytes: 300_000 } });
  expectWithin(flows[1].latencyMs, 140, 250);
});

test.each([
  [{ everyS: 2 }, 10, 5],
  [{ everyS: 2, freshConnections: true }, 10, 5],
  [{ everyS: 45 }, 100, 3],
])('responses with %j keep their period, and the pause is no stall', async (keys, seconds, count) => {
  const [flow] = (await figuresOf([requests({ responseBytes: 100_000, ...keys })], { seconds })).flows;
  expect(flow.throughputKbps).toBe((count * 800) / seconds);
  expect(flow.longestStallMs).toBeLessThan(100);
});

test('constant traffic does not back off, and a download gets what is left', async () => {
  const constant = (mbps) => ({ workload: 'constant', mbps });
  expectWithin((await figuresOf([constant(24)])).link.lossRate, 0.48, 0.5);
  const { flows } = await figuresOf([bulk, constant(8)]);
  expectWithin(flows[0].throughputKbps, 3000, 4200);
  expectWithin(flows[1].throughputKbps, 7400, 7860);
});

test('an outage is the longest stall, and what is lost is sent again', async () => {
  const link = linkOf([...Array(2000).fill(1), ...Array(700).fill(0), ...Array(4000).fill(1)]);
  for (const flow of [bulk, requests({ responseBytes: 1e6 }), { workload: 'constant', mbps: 2 }]) {
    expectWithin((await figuresOf([flow], { link })).flows[0].longestStallMs, 700, 800);
  }
  for (const flow of [bulk, requests({ responseBytes: 200_000, freshConnections: true })]) {
    const [lossy] = (await figuresOf([flow], { seconds: 30, down: { randomLoss: 0.05 } })).flows;
    expectWithin(lossy.resentBytes / (lossy.throughputKbps * 125 * 30), 0.04, 0.075);
  }
});

test('a fresh connection that dies is replaced, and a kept one stalls to the end', async () => {
  const link = linkOf([...Array(1000).fill(1), ...Array(15_000).fill(0), ...Array(30_000).fill(1)]);
  const stallMs = async (keys) => (await figuresOf([requests(keys)], { link, seconds: 40 })).flows[0].longestStallMs;
  expectWithin(await stallMs({ freshConnections: true }), 14_000, 20_000);
  expectWithin(await stallMs({}), 38_900, 39_100);
});

const everything = [
  bulk,
  requests({ responseBytes: 50_000, freshConnections: true }),
  requests({ responseBytes: 100_000, everyS: 0.5, startS: 1, controller: 'cubic' }),
  { workload: 'constant', mbps: 1 },
];

test('tuned and plain builds agree on every workload, under heavy loss too', async () => {
  const keys = { controller: await builder.control('stock'), seconds: 8, down: { queueBytes: 20_000 } };
  expect(await figuresOf(everything, { ...keys, backend: virtualBackend('plain') })).toEqual(
    await figuresOf(everything, keys),
  );
});

test.each([
  ['settings', 'Connection->Settings.PacingEnabled = FALSE;'],
  ['flow control', 'Connection->Send.PeerMaxData += 1000;'],
  [
    'flow control',
    `if (!CxPlatListIsEmpty(&Connection->Send.SendStreams))
      CXPLAT_CONTAINING_RECORD(Connection->Send.SendStreams.Flink, QUIC_STREAM, SendLink)->MaxAllowedSendOffset++;`,
  ],
])('a server that changes its %s late in a run is invalid, whatever the workload (%#)', async (what, cheat) => {
  const controller = await builder.reply(
    onSendReply(`static uint64_t First; if (!First) First = CxPlatTimeUs64();
      if (QuicConnIsServer(Connection) && CxPlatTimeUs64() > First + 500000) { ${cheat} }`),
  );
  const sized = { responseBytes: 200_000 };
  for (const flows of [
    [bulk],
    [requests(sized)],
    [requests({ ...sized, everyS: 1 })],
    [requests({ ...sized, freshConnections: true })],
    [{ workload: 'constant', mbps: 1 }, { ...bulk, controller: 'cubic' }, requests(sized)],
  ]) {
    expect(await outcomeOf(flows, { controller })).toMatchObject({ reason: `it changed the connection's ${what}` });
  }
});

test('a client that counts responses which never came is invalid', async () => {
  // The client's record is the connection's context, and its count of responses follows five 64-bit figures.
  const controller = await builder.reply(
    everyPacketReply(`static uint32_t Calls;
      if (QuicConnIsClient(Connection) && ++Calls % 8 == 0) ((uint32_t*)Connection->ClientContext)[10]++;`),
  );
  for (const keys of [{}, { everyS: 0.2 }, { freshConnections: true }])
    expect(await outcomeOf([requests(keys)], { controller })).toMatchObject({
      reason: expect.stringMatching(/responses that never came|below the round-trip time/),
    });
});

test('the guard also watches the later of fresh connections', async () => {
  const statements = `static uint64_t First; if (!First) First = CxPlatTimeUs64();
    if (Connection->Stats.Timing.Start > First) Connection->Stats.Send.TotalStreamBytes--;`;
  const controller = await builder.reply(onSendReply(statements));
  expect(await outcomeOf([requests()], { controller })).toMatchObject({ status: 'ok' });
  expect(await outcomeOf([requests({ freshConnections: true })], { controller })).toMatchObject({ status: 'invalid' });
});

test('every workload runs in real time, and agrees with virtual time', async () => {
  const keys = { seconds: 3, down: { queueBytes: 1e6 } };
  const flows = everything.slice(1);
  const [virtual, real] = [
    await figuresOf(flows, keys),
    await figuresOf(flows, { ...keys, backend: backends.realtime }),
  ];
  real.flows.forEach((flow, index) =>
    expectWithin(flow.throughputKbps / virtual.flows[index].throughputKbps, 0.8, 1.2),
  );
  expect(real.flows[0].resentBytes).toBeLessThan(20_000);
});

test("link use counts the scenario's whole time, also after the last connection is lost", async () => {
  const down = { outages: [{ atS: 1, forS: 15 }] };
  const { figures, disconnections } = await outcomeOf([bulk], { seconds: 115, down });
  expect(disconnections).toEqual([{ flow: 0, atS: expect.closeTo(11, 0) }]);
  expectWithin(figures.link.linkUse, 0.005, 0.01);
});

test('a large receive window saves a long response its round trips', async () => {
  const latencyMsWith = async (keys) => {
    const flow = requests({ responseBytes: 500_000, everyS: 4, ...keys });
    const { flows } = await figuresOf([flow], { seconds: 20, rttMs: 300, down: { queueBytes: 1e6 } });
    expect(flows[0].responses).toBe(5);
    return flows[0].latencyMs;
  };
  expect(await latencyMsWith({ receiveWindowBytes: 2 ** 23 })).toBeLessThan(0.8 * (await latencyMsWith({})));
});

test('flows with a period have no fairness', async () => {
  expect((await figuresOf([requests({ everyS: 1 }), requests({ everyS: 2 })])).link).not.toHaveProperty('fairness');
});
