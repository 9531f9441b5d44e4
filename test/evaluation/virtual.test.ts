import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from '@jest/globals';
import { readReply } from '../../candidates/builder.ts';
import { virtualBackend } from '../../evaluation/backends/virtual.ts';
import { defaults } from '../../campaign/defaults.ts';
import { conditionsOf, queueSizes } from '../../scenarios/conditions.ts';
import { loadTraceSet } from '../../traces/load.ts';
import { download, runOn } from '../../scenarios/measurement.ts';
import { evaluate, linkOf, measureAll, notify, withLoss, builder } from '../support/links.ts';
import { sharedPath, testWithShared } from '../support/shared.ts';

const [tuned, plain] = [virtualBackend('tuned'), virtualBackend('plain')];
const oneDownload = { ...defaults.load, downloads: 1 };
let stock, cubic;
beforeAll(async () => ([stock, cubic] = [await builder.control('stock'), await builder.control('cubic')]));

function halfBdpLinks(sets) {
  return sets.flatMap((set) => {
    const traces = loadTraceSet({ domain: 'test', scale: 1, ...set }, 1, notify);
    const [condition] = conditionsOf(traces, { rttMs: 100, queueBytes: queueSizes(traces, 100, [0.5]) });
    return { condition, schedule: traces[0].schedule };
  });
}

test('Cubic fills a steady link, and a request takes a round trip and a few milliseconds', async () => {
  const [measured] = await measureAll(tuned, cubic, [linkOf([1], 300_000, 40)], defaults.load);
  expect(measured.throughputKbps).toBeGreaterThan(10_500);
  expect(measured.throughputKbps).toBeLessThan((12_000 * 1472) / 1500);
  expect(measured.linkUse).toBeGreaterThan(0.9);
  expect(measured.latencyMs).toBeGreaterThan(43);
  expect(measured.latencyMs).toBeLessThan(46);
  // A full queue takes 200 ms to drain.
  expect(measured.queueDelayP95Ms).toBeGreaterThan(100);
  expect(measured.queueDelayP95Ms).toBeLessThanOrEqual(201);
});

test('random loss slows Cubic to about what the square-root law gives, and is no part of the loss rate', async () => {
  const lossy = withLoss(linkOf([4], 300_000, 40), 0.01);
  const [measured] = await measureAll(tuned, cubic, [lossy], defaults.load);
  const lawKbps = (1.22 * 1472 * 8) / 40 / Math.sqrt(0.01);
  expect(measured.throughputKbps / lawKbps).toBeGreaterThan(0.5);
  expect(measured.throughputKbps / lawKbps).toBeLessThan(2);
  expect(measured.lossRate).toBe(0);
  expect(await measureAll(plain, cubic, [lossy], defaults.load)).toEqual([measured]);
});

test('the up link has a trace, a queue and random loss of its own', async () => {
  const [link, thin] = [linkOf([2], 150_000, 40), linkOf([1, ...Array(99).fill(0)])];
  const withUp = (up) => {
    const run = runOn(link.condition, 'download', 1, [download]);
    return { condition: link.condition, runs: [{ ...run, scenario: { ...run.scenario, up } }] };
  };
  const same = { trace: link.condition.scheduleHash, queueBytes: 150_000 };
  const ups = [
    undefined,
    same,
    { ...same, trace: thin.condition.scheduleHash },
    { ...same, queueBytes: 1504 },
    { ...same, randomLoss: 0.2 },
  ];
  const [unsaid, said, slow, shallow, lossy] = await evaluate(tuned, cubic, [link, thin], ups.map(withUp));
  expect(said).toEqual(unsaid);
  // The download's request of 64 KB goes up first, and counts in its time.
  for (const hindered of [slow, shallow, lossy]) {
    expect(hindered.status).toBe('ok');
    expect(hindered.throughputKbps).toBeLessThan(0.9 * said.throughputKbps);
  }
});

test('a download beside Cubic shows who crowds it out, and changes no other figure', async () => {
  const links = [linkOf([1], 40_000)];
  const beside = (controller) =>
    measureAll(tuned, controller, links, { ...oneDownload, besideCubic: true }, 1, cubic.binary);
  const [[alone], [harsh], [fair]] = [
    await measureAll(tuned, stock, links, oneDownload),
    await beside(stock),
    await beside(cubic),
  ];
  expect(harsh.cubicHarm).toBeGreaterThan(0.7);
  expect(fair.cubicHarm).toBeLessThan(0.5);
  expect({ ...harsh, cubicHarm: null, packets: alone.packets }).toEqual(alone);
});

test('the emulated host is no bottleneck on a link of 1 Gbps', async () => {
  const [measured] = await measureAll(tuned, cubic, [linkOf([83], 2_500_000, 20)], {
    downloads: 1,
    downloadS: 3,
    requestsS: 1,
  });
  expect(measured.throughputKbps).toBeGreaterThan(750_000);
});

test('a seed gives the same record wherever it comes in a batch, and another seed another', async () => {
  const [first, second] = [linkOf([1, 0, 0], 20_000), linkOf([2, 0, 1], 50_000)];
  const [, inBatch] = await measureAll(tuned, stock, [first, second]);
  expect(await measureAll(tuned, stock, [second])).toEqual([inBatch]);
  expect(await measureAll(tuned, stock, [second], undefined, 2)).not.toEqual([inBatch]);
});

test('tuned and plain give identical records, under heavy loss too', async () => {
  const links = halfBdpLinks([1, 8, 30].map((meanMbps) => ({ synthetic: { count: 1, meanMbps } })));
  for (const controller of [stock, cubic]) {
    const records = await measureAll(tuned, controller, links, oneDownload);
    expect(records.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
    expect(await measureAll(plain, controller, links, oneDownload)).toEqual(records);
    if (controller === stock) expect(Math.max(...records.map(({ lossRate }) => lossRate))).toBeGreaterThan(0.2);
  }
});

testWithShared("tuned and plain agree for each of the paper's patches on each domain", async () => {
  const links = halfBdpLinks(
    ['fcc', 'starlink', '4g', '5g'].map((domain) => ({ files: sharedPath(`traces/${domain}/${domain}-07.txt`) })),
  );
  for (const file of readdirSync(sharedPath('replies/paper'))) {
    const patch = await builder.reply(readReply(sharedPath(`replies/paper/${file}`)));
    expect(await measureAll(plain, patch, links, oneDownload)).toEqual(
      await measureAll(tuned, patch, links, oneDownload),
    );
  }
});

test('an outage lowers the throughput, and a link too slow for the request is silent', async () => {
  const outage = linkOf([...Array(3000).fill(1), ...Array(3000).fill(0)]);
  const trickle = linkOf([1, ...Array(3000).fill(0)]);
  const [steady, broken, slow] = await measureAll(tuned, cubic, [linkOf([1]), outage, trickle], oneDownload);
  expect(broken.status).toBe('ok');
  expect(broken.throughputKbps).toBeLessThan(steady.throughputKbps * 0.7);
  expect(slow).toMatchObject({ status: 'silent', throughputKbps: 0 });
});
