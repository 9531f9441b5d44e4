import { describe, expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { readLinkLog } from '../../evaluation/backends/mahimahi-log.ts';
import { mahimahiProblems } from '../../evaluation/backends/mahimahi.ts';
import { requireUndisturbed } from '../../evaluation/backends/timing.ts';
import { AdaptiveLimit } from '../../evaluation/adaptive-limit.ts';
import { download, runOn } from '../../scenarios/measurement.ts';
import { builder, evaluate, linkOf, measureAll, withLoss } from '../support/links.ts';
import { crashingReply } from '../support/replies.js';

const link = linkOf([1, 0], 60_000, 40);

for (const name of ['realtime', 'mahimahi']) {
  const usable = name === 'realtime' || mahimahiProblems().length === 0;
  (usable ? describe : describe.skip)(name, () => {
    test('agrees with the virtual backend on Cubic', async () => {
      const cubic = await builder.control('cubic');
      const [virtual] = await measureAll(backends.virtual, cubic, [link]);
      const [real] = await measureAll(backends[name], cubic, [link]);
      expect(real.status).toBe('ok');
      for (const figure of ['throughputKbps', 'latencyMs', 'linkUse']) {
        expect(Math.abs(real[figure] / virtual[figure] - 1)).toBeLessThan(0.15);
      }
    });

    test('loses packets by chance, if the condition says so', async () => {
      const cubic = await builder.control('cubic');
      const [lossy] = await measureAll(backends[name], cubic, [withLoss(linkOf([4], 1e6, 20), 0.05)]);
      expect(lossy).toMatchObject({ status: 'ok', lossRate: 0 });
      expect(lossy.linkUse).toBeLessThan(0.25);
    });

    test('two flows share the link', async () => {
      const { condition } = link;
      const runs = [runOn(condition, 'sharing', 3, [download, { ...download, startS: 0.5 }])];
      let flows;
      const watched = {
        ...backends[name],
        async *run(...args) {
          for await (const result of backends[name].run(...args)) {
            flows = result.flows;
            yield result;
          }
        },
      };
      const [{ firstFlowShare }] = await evaluate(
        watched,
        await builder.control('cubic'),
        [link],
        [{ condition, runs }],
      );
      expect(flows[1].firstByteUs - flows[0].firstByteUs).toBeGreaterThan(400_000);
      expect(firstFlowShare).toBeGreaterThan(0.3);
      expect(firstFlowShare).toBeLessThan(0.98);
    });

    test("a crash is the candidate's result", async () => {
      const crashing = await builder.reply(crashingReply);
      expect(await measureAll(backends[name], crashing, [link])).toMatchObject([{ status: 'crashed' }]);
    });
  });
}

test("mahimahi's log is summed up", () => {
  const log =
    '# base timestamp: 0\n1 + 1504\n1 + 1504\n1 d 1 1504\n1 + 100\n4 # 1504\n4 - 1504 3\n9 # 1504\n9 - 100 8\n';
  expect(readLinkLog(log)).toEqual({
    arrived: 3,
    dropped: 1,
    deliveredBytes: 1604,
    capacityBytes: 3008,
    queueDelayP95Ms: 8,
    marked: 0,
    largestBurstPackets: 3,
  });
});

test("what mahimahi's CoDel drops without a line in the log is counted, and what still waits is not", () => {
  const log = '1 + 1504\n1 + 1504\n2 + 1504\n3 + 1504\n4 + 1504\n8 - 1504 7\n9 - 1504 6\n';
  expect(readLinkLog(log)).toMatchObject({ arrived: 5, dropped: 2 });
});

test.each([
  [{ socketDrops: 2 }, /socket dropped 2 packets/],
  [{ worstLateUs: 40_000 }, /40 ms late/],
  [{ lateEvents: 80 }, /late 80 times out of 1000/],
])('a run with %j is disturbed', (fault, message) => {
  const calm = { events: 1000, lateEvents: 3, worstLateUs: 9000, socketDrops: 0 };
  requireUndisturbed('link', calm);
  expect(() => requireUndisturbed('link', { ...calm, ...fault })).toThrow(message);
});

test('fewer run at once while runs keep being disturbed, and more again once they are not', () => {
  const sizes = [];
  const limit = new AdaptiveLimit(8, (size) => sizes.push(size));
  for (let run = 0; run < 60; run++) limit.note(run % 10 === 0);
  expect(limit.size).toBe(8);
  for (let run = 0; run < 30; run++) limit.note(true);
  expect(sizes).toEqual([6, 4, 3, 2, 1]);
  for (let run = 0; run < 500; run++) limit.note(false);
  expect(limit.size).toBe(8);
});
