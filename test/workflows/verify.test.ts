import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { openTemporal } from '../../workers/temporal/connect.ts';
import { ccforgeIn, descendantsOf, jsonOf, until, writeCampaign } from '../support/cli.js';
import { historiesOf } from '../support/histories.js';
import { constantReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';
import { isolateTemporalSettings } from '../support/temporal-settings.ts';

isolateTemporalSettings();

const query = (folder, statement) =>
  new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true }).prepare(statement).all();
const cappedWindow = (packets, more = '') =>
  onSendReply(`QUIC_CONGESTION_CONTROL_BBR* Bbr = (QUIC_CONGESTION_CONTROL_BBR*)&Cc->Bbr;
    Bbr->CongestionWindow = CXPLAT_MIN(Bbr->CongestionWindow, ${packets} * 1472); ${more}`);

test('finalists get verdicts on held-out traces, and one with a memory error is no finalist', async () => {
  const steady = Object.fromEntries(
    Array.from({ length: 10 }, (_, index) => [`traces/${index}.txt`, `0 ${2 + index / 50}\n60 2\n`]),
  );
  const folder = scratch({
    ...steady,
    'saved/fits.md': cappedWindow(20),
    'saved/starves.md': cappedWindow(4),
    'saved/overruns.md': cappedWindow(
      21,
      'volatile int At = kBbrDefaultFilterCapacity; Bbr->Exemptions += Bbr->MaxAckHeightFilterEntries[At].Value == 77;',
    ),
  });
  const campaign = {
    traces: [{ domain: 'steady', files: 'traces' }],
    network: { queues: [0.3, 0.4] },
    load: { downloads: 2, downloadS: 10, requestsS: 2 },
    proposers: [{ replies: 'saved' }],
    search: { rounds: 0 },
    screening: { pilots: 3, confirm: 3 },
    verify: { finalists: 3, holdOut: 0.6, backend: 'virtual' },
  };
  const ccforge = ccforgeIn(folder);
  const [{ verification, best }] = await jsonOf(ccforge('run', writeCampaign(folder, campaign), '--json'));
  const [winner, loser, ...others] = verification.finalists;
  expect(others).toEqual([]);
  expect(query(folder, 'select failure from candidates where failure is not null')).toEqual([
    { failure: expect.stringMatching(/under the sanitizers.*out of bounds/) },
  ]);
  expect(winner).toMatchObject({ id: best.id, confirmed: true, againstStock: { verdict: 'better', traces: 6 } });
  expect(verification.winner).toBe(best.id);
  expect(winner.lossRate).toBeLessThan(verification.stock.lossRate);
  expect(loser).toMatchObject({
    confirmed: false,
    againstStock: { verdict: 'worse' },
    againstCubic: { verdict: 'worse' },
  });
  expect(loser.shareAgainstCubic).toBeLessThan(0.4);
  expect(loser.latecomerShare).toBeCloseTo(0.5, 1);
  expect(loser.longThroughputChange).toBeLessThan(-0.3);
  expect((await ccforge('status', 'small')).stdout).toContain(`Confirmed: ${best.id} is better than stock.`);

  // No seed serves two purposes, and the search never meets a held-out trace.
  const [{ setup }] = query(folder, 'select setup from campaigns');
  const heldOut = JSON.parse(setup).heldOut.map(({ scheduleHash }) => scheduleHash.slice(0, 16));
  const measured = query(
    folder,
    `select trial, substr(link, 1, 16) as trace from measurements where subject = '${best.id}'`,
  );
  const trialsOn = (held) =>
    new Set(measured.filter(({ trace }) => heldOut.includes(trace) === held).map(({ trial }) => trial));
  expect([trialsOn(false).size, trialsOn(true).size, new Set(measured.map(({ trial }) => trial)).size]).toEqual([
    3, 1, 4,
  ]);
});

test('a stalled real-time run is rejected, retried and counted once', async () => {
  const folder = scratch({ 'saved/gain.md': constantReply('kCwndGain', 300) });
  const campaign = {
    traces: [{ domain: 'slow', synthetic: { count: 2, meanMbps: 2 } }],
    network: { queues: [1] },
    proposers: [{ replies: 'saved' }],
    search: { rounds: 0 },
    // Too short for the runs of 30 s and 60 s.
    verify: { finalists: 1, holdOut: 0.5, minutes: 0.5 },
  };
  const temporal = await openTemporal({ home: join(folder, 'home'), notify() {} });
  try {
    const running = ccforgeIn(folder)('run', writeCampaign(folder, campaign), '--json');
    const { pid } = await until('a link runs', () =>
      descendantsOf(running.pid).find(({ command }) => command === 'link'),
    );
    await sleep(1200);
    process.kill(pid, 'SIGSTOP');
    await sleep(300);
    process.kill(pid, 'SIGCONT');
    const [{ verification }] = await jsonOf(running);

    const retries = [];
    for await (const { history } of historiesOf(temporal.client)) {
      retries.push(
        ...history.events.flatMap((event) => event.activityTaskStartedEventAttributes?.lastFailure?.message ?? []),
      );
    }
    expect(retries).toContainEqual(expect.stringMatching(/The \w+ was .*late.*thrown away/));
    expect((await running).stderr).toMatch(/Will try again: The \w+ was .*late/);
    // The finalist, Cubic, repaired, and stock twice.
    expect(query(folder, "select evaluations from tasks where phase = 'verify'")).toEqual(
      Array(5).fill({ evaluations: 1 }),
    );
    expect(verification).toMatchObject({
      backend: 'realtime',
      winner: null,
      finalists: [{ againstStock: { verdict: 'unclear', traces: 1 } }],
    });
    expect(verification.notes).toContain('6 of 11 measurements did not fit in verify.minutes.');
  } finally {
    await temporal.close();
  }
});
