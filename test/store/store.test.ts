import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { failedOutcome } from '../../campaign/outcome.ts';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { addBuild, findBuild } from '../../store/builds.ts';
import { tickVerifyClock } from '../../store/campaigns.ts';
import { addCandidate, disqualify, getCandidate, leaders, updateCandidate } from '../../store/candidates.ts';
import { commitInGroup } from '../../store/group-commit.ts';
import { createCampaign, getSchedule } from '../../store/inputs.ts';
import { addMeasurements, measurementsOf } from '../../store/measurements.ts';
import { openStore } from '../../store/open.ts';
import { addRating, ratingsOf } from '../../store/ratings.ts';
import { addReply, filledSlots, recordVerdict, sampledCandidates, unbuiltReplies } from '../../store/replies.ts';
import { builtByBatch, createRound } from '../../store/rounds.ts';
import { addJudge, leaseMs, proposersOf, renew, reserve, settle, accountStateOf } from '../../store/spending.ts';
import { campaignStatus } from '../../store/status.ts';
import { addTasks, completeTask, pendingTasks } from '../../store/tasks.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { scratch } from '../support/scratch.ts';

const config = parseCampaign(
  { name: 'c', traces: [{ domain: 'd', synthetic: { count: 1, meanMbps: 2 } }], proposers: [{ offline: true }] },
  '.',
);
const inputs = readInputs(config, () => {});
const round = { campaign: 'c', round: 0, parents: ['stock'], slots: 120 };
const place = (slot) => ({ campaign: 'c', round: 0, slot });
const reply = (slot, text = 'text') => ({ ...place(slot), proposer: 0, parent: 'stock', cut: 0, text });
const account = { campaign: 'c', spender: 0 };
const charge = { inputTokens: 3e9, outputTokens: 5, usd: 0.25 };

let postgres;
beforeAll(async () => (postgres = hasPostgres ? await startPostgres() : undefined));
afterAll(() => postgres?.stop());

for (const dialect of ['SQLite', 'PostgreSQL']) {
  (dialect === 'SQLite' || hasPostgres ? describe : describe.skip)(dialect, () => {
    let location, store, db;
    beforeEach(async () => {
      location = dialect === 'SQLite' ? join(scratch(), 'store.sqlite') : await postgres.newDatabase();
      ({ db } = store = await openStore(location));
      await createCampaign(db, inputs);
      await createRound(db, round);
    });
    afterEach(() => store.close());

    test('a campaign is created once, and its traces come back whole', async () => {
      expect(await createCampaign(db, inputs)).toBe(false);
      const [[hash, schedule]] = inputs.schedules;
      expect(Buffer.from((await getSchedule(db, hash)).buffer).equals(Buffer.from(schedule.buffer))).toBe(true);
      const again = await openStore(location);
      await again.close();
      expect(again.id).toBe(store.id);
    });

    test('a slot keeps its first reply, as text', async () => {
      await addReply(db, reply(60, "'); drop table replies; --\0"));
      await addReply(db, reply(60, 'second'));
      const slots = { campaign: 'c', round: 0, from: 50, to: 100 };
      expect(await unbuiltReplies(db, slots)).toMatchObject([{ text: "'); drop table replies; --\ufffd" }]);
      expect(await proposersOf(db, 'c')).toMatchObject([{ replies: 1 }]);
      await recordVerdict(db, { ...place(60), status: 'ok', reason: null, candidate: 'a' });
      expect(await unbuiltReplies(db, slots)).toEqual([]);
      expect([...(await builtByBatch(db, round, 50))]).toEqual([[1, 1]]);
    });

    test('requests at the same moment cannot pass the cap together, and each is booked once', async () => {
      const hold = () =>
        reserve(db, account, 1, ({ goneUsd, heldUsd }) => (goneUsd + heldUsd > 1.5 ? 'wait' : undefined));
      const held = (await Promise.all([0, 1, 2, 3, 4].map(hold))).filter((answer) => answer !== 'wait');
      expect(held).toHaveLength(2);
      expect(await accountStateOf(db, account)).toMatchObject({ goneUsd: 0, heldUsd: 2, inFlight: 2 });
      for (let times = 0; times < 2; times++) await settle(db, held[0], { charge, stored: true, result: 'answer' });
      await settle(db, held[1], { charge: 'unknown', stored: false, result: 'fruitless' });
      expect(await accountStateOf(db, account)).toMatchObject({
        goneUsd: 1.25,
        inFlight: 0,
        answers: 1,
        fruitlessStreak: 1,
      });
      expect((await campaignStatus(db, 'c')).proposers).toMatchObject([
        { inputTokens: 3e9, usd: 1.25, spentUsd: 0.25, maybeSpentUsd: 1 },
      ]);
    });

    test('a reservation that is not renewed counts as lost, until its request ends after all', async () => {
      const held = await reserve(db, account, 1, () => undefined);
      await db
        .updateTable('reservations')
        .set({ renewedMs: Date.now() - leaseMs })
        .execute();
      expect(await accountStateOf(db, account)).toMatchObject({ goneUsd: 1, heldUsd: 0, inFlight: 0 });
      expect((await campaignStatus(db, 'c')).proposers).toMatchObject([{ usd: 1, spentUsd: 0, maybeSpentUsd: 1 }]);
      await renew(db, held);
      expect(await accountStateOf(db, account)).toMatchObject({ goneUsd: 0, heldUsd: 1, inFlight: 1 });
      await settle(db, held, { charge, stored: true });
      expect((await campaignStatus(db, 'c')).proposers).toMatchObject([{ usd: 0.25, maybeSpentUsd: 0 }]);
    });

    test('a source belongs to its earliest slot, and one that failed leads no more', async () => {
      expect(await addCandidate(db, { ...place(7), id: 'a', patch: 'late' })).toBe(true);
      expect(await addCandidate(db, { ...place(3), id: 'a', patch: 'early' })).toBe(false);
      expect(await addCandidate(db, { ...place(5), id: 'a', patch: 'middle' })).toBe(false);
      expect(await getCandidate(db, 'c', 'a')).toMatchObject({ slot: 3, patch: 'early' });
      await addCandidate(db, { ...place(4), id: 'b', patch: '' });
      await updateCandidate(db, 'c', 'a', { standing: 0.1 });
      await updateCandidate(db, 'c', 'b', { standing: 0.2 });
      expect(await leaders(db, 'c', 'standing', 5)).toMatchObject([{ id: 'b' }, { id: 'a' }]);
      await disqualify(db, 'c', 'b', 'crashed');
      expect(await leaders(db, 'c', 'standing', 5)).toMatchObject([{ id: 'a' }]);
    });

    test('work that is done twice is counted once', async () => {
      const tasks = [0, 1].map((part) => ({
        campaign: 'c',
        phase: 'pilot',
        subject: 'a',
        replicate: 0,
        part,
        series: 0,
      }));
      await addTasks(db, tasks);
      await completeTask(db, tasks[0], 64);
      await completeTask(db, tasks[0], 64);
      await addTasks(db, tasks);
      expect(await pendingTasks(db, 'c', ['pilot'], 10)).toEqual([tasks[1]]);
      expect((await campaignStatus(db, 'c')).evaluations).toBe(64);
    });

    test('builds and measurements of different toolchains and trials never mix', async () => {
      await addBuild(db, 'one', 'a', { status: 'ok', binary: Uint8Array.of(0, 255) });
      expect([...(await findBuild(db, 'one', 'a')).binary]).toEqual([0, 255]);
      expect(await findBuild(db, 'two', 'a')).toBeUndefined();
      const measured = new Map([
        ['link', { ...failedOutcome('ok', null), queueDelayP95Ms: 1 / 3, firstFlowShare: 2 / 3 }],
      ]);
      await addMeasurements(db, 'a', 'one', measured);
      expect(await measurementsOf(db, 'a', 'one', ['link', 'other'])).toEqual(measured);
      expect((await measurementsOf(db, 'a', 'two', ['link'])).size).toBe(0);
    });

    test("the verification's clock stands still while nothing runs", async () => {
      const totals = [];
      for (const ms of [0, 3000, 5000, 9e6, 9e6 + 1000]) totals.push(await tickVerifyClock(db, 'c', 1.8e12 + ms));
      expect(totals).toEqual([0, 3000, 5000, 5000, 6000]);
    });

    test('a store from a newer version is refused untouched', async () => {
      await db.updateTable('meta').set({ version: 999 }).execute();
      if (dialect === 'SQLite') await sql`pragma wal_checkpoint(truncate)`.execute(db);
      const contents = async () =>
        dialect === 'SQLite' ? readFileSync(location, 'hex') : db.selectFrom('meta').selectAll().execute();
      const before = await contents();
      await expect(openStore(location)).rejects.toThrow(/format 999.*Upgrade ccforge/);
      expect(await contents()).toEqual(before);
    });

    test('replies that arrive together are each in the store by the time that their own call returns', async () => {
      const other = await openStore(location);
      const seen = async (slot) => {
        await commitInGroup(db, (change) => addReply(change, reply(slot)));
        return (await filledSlots(other.db, { campaign: 'c', round: 0, from: slot, to: slot + 1 })).size;
      };
      expect(await Promise.all([0, 1, 2].map(seen))).toEqual([1, 1, 1]);
      await other.close();
    });

    test("a pair has one rating, and the judge's charges hold against the cap but are no proposer's", async () => {
      const rating = { campaign: 'c', proposer: 0, pair: 0, first: 'a', second: 'b', rating: null };
      await addJudge(db, 'c');
      await addRating(db, rating);
      await addRating(db, { ...rating, second: 'c', rating: 4 });
      const held = await reserve(db, { campaign: 'c', spender: 'judge' }, 1, () => undefined);
      await settle(db, held, { charge, stored: true });
      expect(await ratingsOf(db, 'c')).toEqual([{ ...rating, second: 'c', rating: 4 }]);
      expect(await campaignStatus(db, 'c')).toMatchObject({
        generated: 0,
        proposers: [{ usd: 0 }],
        judge: { rated: 1, usd: 0.25 },
      });
      expect(await accountStateOf(db, account)).toMatchObject({ goneUsd: 0.25 });
      await addReply(db, reply(3));
      await addCandidate(db, { ...place(3), id: 'a', patch: '' });
      await recordVerdict(db, { ...place(3), status: 'ok', reason: null, candidate: 'a' });
      expect(await sampledCandidates(db, 'c', 0)).toEqual(['a']);
    });

    if (dialect === 'SQLite') {
      test('a full disk and a lock fail the write whole, and it succeeds afterwards', async () => {
        const write = (text) => commitInGroup(db, (change) => addReply(change, reply(0, text)));
        await sql`pragma max_page_count = 1`.execute(db);
        await expect(write('x'.repeat(1e6))).rejects.toMatchObject({ code: 'SQLITE_FULL' });
        await sql`pragma max_page_count = 100000`.execute(db);
        const other = new Sqlite(location).exec('begin immediate');
        await expect(write()).rejects.toMatchObject({ code: 'SQLITE_BUSY' });
        other.close();
        await write();
        expect(await proposersOf(db, 'c')).toMatchObject([{ replies: 1 }]);
      });
    }
  });
}

test('a store that cannot be opened is named, without its password', async () => {
  await expect(openStore(join(scratch({ 'store.sqlite': 'not a database at all' }), 'store.sqlite'))).rejects.toThrow(
    /store\.sqlite: file is not a database/,
  );
  await expect(openStore('mysql://user:secret@127.0.0.1/db')).rejects.toThrow(
    /^CCFORGE_STORE must be a postgres:\/\/ address or a SQLite file's path\.$/,
  );
});
