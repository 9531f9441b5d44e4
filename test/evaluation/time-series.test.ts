import { expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { Evaluator } from '../../evaluation/evaluator.ts';
import { runsOf } from '../../evaluation/runs.ts';
import { recordRun } from '../../evaluation/time-series.ts';
import { parseScenarios } from '../../scenarios/file/read.ts';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { builder, notify } from '../support/links.ts';
import { onSendReply } from '../support/replies.js';

const sum = (items, valueOf) => items.reduce((all, item) => all + valueOf(item), 0);
const mean = (items, valueOf) => sum(items, valueOf) / items.length;

function planned(changes) {
  const plain = { name: 'a', seconds: 4, rttMs: 40, down: { mbps: 12, queueBdp: 1 }, flows: [{ workload: 'bulk' }] };
  const { scenarios, schedules } = parseScenarios([{ ...plain, ...changes }], '.', notify);
  return { experiment: scenarioExperiment(scenarios[0], 0), settings: { schedules, seed: 1 } };
}

function seriesOf(controller, changes) {
  const { experiment, settings } = planned(changes);
  return recordRun(new Evaluator({ notify }), controller, { ...experiment, run: experiment.runs[0] }, settings);
}

async function resultsOf({ binary }, changes, ...recordings) {
  const { experiment, settings } = planned(changes);
  const [run] = await runsOf(experiment, settings);
  const [binaries, runs] = [run.scenario.flows.map(() => binary), recordings.map((how) => ({ ...run, ...how }))];
  const results = [];
  for await (const result of backends.virtual.run(binaries, runs, { notify })) results.push(result);
  return results;
}

const recorder = builder.reply(
  onSendReply(`static int Calls;
    CCFORGE_RECORD("IsServer", QuicConnIsServer(Connection));
    CCFORGE_RECORD("Calls", ++Calls);
    CCFORGE_RECORD("Endless", 1.0 / (Calls - Calls));
    CCFORGE_RECORD("Window", Cc->Bbr.CongestionWindow);`),
);

test("neither recording nor a patch's own values change a result, and the steps add up to it", async () => {
  const busy = {
    down: { mbps: 12, queueBdp: 1, aqm: 'codel', ecn: true, randomLoss: 0.01, jitterMs: 3 },
    flows: [
      { workload: 'bulk' },
      { workload: 'requests', responseBytes: 50_000, freshConnections: true, startS: 1 },
      { workload: 'constant', mbps: 2 },
    ],
  };
  const [{ recording, ...recorded }, plain] = await resultsOf(await recorder, busy, { recorded: true, stepMs: 10 }, {});
  expect(recorded.status).toBe('ok');
  expect(recorded).toEqual(plain);
  expect(await resultsOf(await builder.control('stock'), busy, {})).toEqual([plain]);

  const { link, flows } = recording.detail;
  expect(flows.map(({ steps }) => sum(steps, (step) => step.receivedBytes))).toEqual(
    plain.flows.map((flow) => flow.receivedBytes),
  );
  expect(plain.link.marked * plain.link.lost).toBeGreaterThan(0);
  expect([sum(link, (step) => step.marked), sum(link, (step) => step.lost)]).toEqual([
    plain.link.marked,
    plain.link.lost,
  ]);
});

test("a download's window, flight, RTT, queue and losses fit together", async () => {
  const { link, flows, packets } = await seriesOf(await builder.control('cubic'));
  const [{ points }] = flows;
  const [steady, queue] = [points.slice(200), link.slice(200)];
  expect(mean(queue, (point) => point.capacityMbps)).toBeCloseTo(12.032, 6);
  // A full link holds one BDP of 60 kB besides its queue, and each 1,504 bytes in the queue add a millisecond.
  const queueBytes = mean(queue, (point) => point.queueBytes);
  // The rest of the flight has arrived, and waits for an acknowledgement that the client may put off for 25 ms.
  const unacknowledgedBytes = mean(steady, (point) => point.inFlightBytes) - queueBytes - 60_000;
  expect(unacknowledgedBytes).toBeGreaterThan(0);
  expect(unacknowledgedBytes).toBeLessThan(25 * 1504);
  expect(Math.abs(mean(steady, (point) => point.rttMs) - queueBytes / 1504 - 40)).toBeLessThan(8);
  // Cubic paces, so its flight lags the window after each acknowledgement.
  const windowUse = mean(steady, (point) => point.inFlightBytes / point.windowBytes);
  expect(windowUse).toBeGreaterThan(0.85);
  expect(windowUse).toBeLessThanOrEqual(1);
  expect(mean(steady, ({ blocked }) => blocked.window + blocked.pacing)).toBeGreaterThan(0.9);

  const [sent, lost] = [0, 1].map((isLost) => packets.filter((packet) => packet[4] === isLost));
  const dropped = sum(link, (point) => point.droppedPackets);
  expect(dropped).toBeGreaterThan(10);
  expect([sum(points, (point) => point.lostPackets), lost.length]).toEqual([dropped, dropped]);
  expect(sum(sent, (packet) => packet[3]) / sum(points, (point) => point.sentMbps * 1250)).toBeCloseTo(1, 1);
});

test('a server between responses is held back by the application', async () => {
  const video = { flows: [{ workload: 'requests', responseBytes: 200_000, everyS: 2 }] };
  const [{ points }] = (await seriesOf(await builder.control('cubic'), video)).flows;
  expect(mean(points.slice(15, 25), ({ blocked }) => blocked.application)).toBe(0);
  expect(mean(points.slice(100, 190), ({ blocked }) => blocked.application)).toBe(1);
});

test("a patch's values are those of the server's end", async () => {
  const [{ valueNames, points }] = (await seriesOf(await recorder)).flows;
  expect(valueNames).toEqual(['IsServer', 'Calls', 'Endless', 'Window']);
  expect(points[0].values).toEqual([]);
  expect(points[100].values).toEqual([1, expect.any(Number), null, expect.any(Number)]);
  expect(points[200].values[1]).toBeGreaterThan(points[100].values[1]);
});
