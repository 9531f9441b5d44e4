import { beforeAll, expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { runsOf } from '../../evaluation/runs.ts';
import { replayFirstRun } from '../../evaluation/timeline.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { builder, linkOf, measureAll, notify, schedulesOf } from '../support/links.ts';
import { crashingReply, onSendReply } from '../support/replies.js';

const load = { downloads: 1, downloadS: 4, requestsS: 1 };
// 12 Mbps, with an outage of half a second after each two seconds.
const link = linkOf([...Array(2000).fill(1), ...Array(500).fill(0)], 60_000, 40);
const sum = (values) => values.reduce((all, value) => all + value, 0);
const replay = (controller) =>
  replayFirstRun(controller, link.condition, { schedules: schedulesOf([link]), load, seed: 1, notify });
const controls = {};
beforeAll(async () => {
  for (const name of ['stock', 'cubic']) controls[name] = await builder.control(name);
});

/** Stock, but for what happens when it is asked for its window from outside. */
const whenAsked = (statements) =>
  builder.reply(
    onSendReply(
      '((QUIC_CONGESTION_CONTROL*)Cc)->QuicCongestionControlGetCongestionWindow = Asked; if (Calls) return 1;',
      `static uint32_t Calls;
      static uint32_t Asked(const QUIC_CONGESTION_CONTROL* Cc) { ${statements} }`,
    ),
  );

/** The recorded first download, once it has been found equal to the unrecorded one. */
async function recordedRun({ binary }, on = link) {
  const [run] = await runsOf(measurementOn(on.condition, load), { schedules: schedulesOf([on]), seed: 1 });
  const results = [];
  for await (const result of backends.virtual.run([binary], [{ ...run, recorded: true }, run], { notify })) {
    results.push(result);
  }
  const [{ recording, ...recorded }, unrecorded] = results;
  expect(recorded.status).toBe('ok');
  expect(recorded).toEqual(unrecorded);
  return { ...recorded, steps: recording.steps };
}

test.each(['stock', 'cubic'])('recording %s changes nothing, and the steps add up to the run', async (name) => {
  const { link: totals, steps } = await recordedRun(controls[name]);
  expect(totals.dropped).toBeGreaterThan(0);
  expect(sum(steps.map((step) => step.dropped))).toBe(totals.dropped);
  expect(sum(steps.map((step) => step.deliveredBytes))).toBe(totals.deliveredBytes);
  expect(Math.max(...steps.map((step) => step.longestWaitMs))).toBeGreaterThanOrEqual(totals.queueDelayP95Ms);

  const { timeline } = await replay(controls[name]);
  const cutShort = steps.at(-1);
  expect(sum(timeline.lostPackets) + cutShort.dropped).toBe(totals.dropped);
  expect(sum(timeline.throughputMbps) * 12_500 + cutShort.deliveredBytes).toBeCloseTo(totals.deliveredBytes, 3);
});

test('the series show an outage where the trace has it', async () => {
  const { timeline } = await replay(controls.cubic);
  const { stepMs, capacityMbps, throughputMbps, queueDelayMs, windowBytes } = timeline;
  expect(stepMs).toBe(100);
  expect(capacityMbps.slice(19, 26)).toEqual([12.032, 0, 0, 0, 0, 0, 12.032]);
  expect(throughputMbps[19]).toBeGreaterThan(11);
  expect(throughputMbps.slice(21, 25)).toEqual([0, 0, 0, 0]);
  expect(queueDelayMs.slice(21, 25)).toEqual([null, null, null, null]);
  expect(queueDelayMs[25]).toBeGreaterThan(500);
  // The full queue drains in 40 ms, and a window that fills the link is one to two times the BDP of 60 KB.
  expect(queueDelayMs[19]).toBeLessThanOrEqual(41);
  expect(windowBytes[19]).toBeGreaterThan(55_000);
  expect(windowBytes[19]).toBeLessThan(135_000);
});

test('a download that never starts is recorded until its deadline', async () => {
  const { steps, flows } = await recordedRun(controls.cubic, linkOf([1, ...Array(30_000).fill(0)]));
  expect(flows[0].receivedBytes).toBe(0);
  expect(steps.length).toBeGreaterThan(100);
  expect(new Set(steps.map((step) => step.windowBytes))).toEqual(new Set([0]));
});

test('asking for the window leaves no mark on the clock, the random numbers or the controller', async () => {
  const { steps } = await recordedRun(
    await whenAsked(`uint32_t Drawn;
      CxPlatRandom(sizeof Drawn, &Drawn);
      for (int Read = 0; Read < 1000; Read++) CxPlatTimeUs64();
      ((QUIC_CONGESTION_CONTROL*)Cc)->Bbr.CongestionWindow /= 2;
      return 1000 * ++Calls + QuicConnIsServer(QuicCongestionControlGetConnection(Cc));`),
  );
  expect(new Set(steps.slice(3).map((step) => step.windowBytes))).toEqual(new Set([1001]));
});

test('a run that crashes, or breaks a rule when it is asked, has no timeline', async () => {
  const meddler = await whenAsked('return QuicCongestionControlGetConnection(Cc)->Send.PeerMaxData += 1000;');
  expect(await measureAll(backends.virtual, meddler, [link], load)).toMatchObject([{ status: 'ok' }]);
  for (const controller of [meddler, await builder.reply(crashingReply)]) {
    expect(await replay(controller)).toBeNull();
  }
});
