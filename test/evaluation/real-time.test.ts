import { describe, expect, test } from '@jest/globals';
import { backends } from '../../evaluation/backends/index.ts';
import { readLinkLog } from '../../evaluation/backends/mahimahi-log.ts';
import { mahimahiProblems } from '../../evaluation/backends/mahimahi.ts';
import { requireUndisturbed } from '../../evaluation/backends/timing.ts';
import { Crowd } from '../../evaluation/crowd.ts';
import { checkedResults } from '../../evaluation/measurement.ts';
import { firstFlowShare } from '../../evaluation/share.ts';
import { linkOf, measureAll, notify, undisturbed, withLoss, builder } from '../support/links.ts';
import { crashingReply } from '../support/replies.js';

const link = linkOf([1, 0], 60_000, 40);

for (const name of ['realtime', 'mahimahi']) {
  const usable = name === 'realtime' || mahimahiProblems().length === 0;
  (usable ? describe : describe.skip)(name, () => {
    test('agrees with the virtual backend on Cubic', async () => {
      const cubic = await builder.control('cubic');
      const [virtual] = await measureAll(backends.virtual, cubic, [link]);
      const [real] = await undisturbed(() => measureAll(backends[name], cubic, [link]));
      expect(real.status).toBe('ok');
      for (const figure of ['throughputKbps', 'latencyMs', 'linkUse']) {
        expect(Math.abs(real[figure] / virtual[figure] - 1)).toBeLessThan(0.15);
      }
    });

    test('loses packets by chance, if the condition says so', async () => {
      const cubic = await builder.control('cubic');
      const [lossy] = await undisturbed(() =>
        measureAll(backends[name], cubic, [withLoss(linkOf([4], 1e6, 20), 0.05)]),
      );
      expect(lossy).toMatchObject({ status: 'ok', lossRate: 0 });
      expect(lossy.linkUse).toBeLessThan(0.25);
    });

    test('two flows share the link', async () => {
      const { binary } = await builder.control('cubic');
      const run = { ...link, kind: 'download', seconds: 3, seed: 1, rivalStartMs: 500 };
      const { flows } = await undisturbed(async () => {
        for await (const result of checkedResults(backends[name], [binary, binary], [run], { notify })) return result;
      });
      expect(flows[1].firstByteUs - flows[0].firstByteUs).toBeGreaterThan(400_000);
      expect(firstFlowShare(flows)).toBeGreaterThan(0.3);
      expect(firstFlowShare(flows)).toBeLessThan(0.98);
    });

    test("a crash is the candidate's result", async () => {
      const crashing = await builder.reply(crashingReply);
      expect(await undisturbed(() => measureAll(backends[name], crashing, [link]))).toMatchObject([
        { status: 'crashed' },
      ]);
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
  });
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
  const crowd = new Crowd(8, (size) => sizes.push(size));
  for (let run = 0; run < 60; run++) crowd.note(run % 10 === 0);
  expect(crowd.size).toBe(8);
  for (let run = 0; run < 30; run++) crowd.note(true);
  expect(sizes).toEqual([6, 4, 3, 2, 1]);
  for (let run = 0; run < 500; run++) crowd.note(false);
  expect(crowd.size).toBe(8);
});
