import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { openStore } from '../../store/open.ts';
import { findReply } from '../../store/reply-lookup.ts';
import { campaignStatus } from '../../store/status.ts';
import { fixtureJson, releasedFolder } from './fixtures.js';

test("the release's one sum is split, its reservations are booked, and its empty replies are not repaired", async () => {
  const path = join(await releasedFolder('finished'), 'home/store.sqlite');
  const released = new Sqlite(path).exec(`
    update proposers set usd = usd + 2 where campaign = 'capped' and proposer = 0;
    insert into reservations values ('capped', 0, 7, 0, 0.5);
    insert into replies (campaign, round, slot, proposer, parent, cut, status, sent_back, text)
      values ('capped', 0, 999, 0, 'stock', 1, 'unparsed', 1, '')`);
  released.close();
  const store = await openStore(path);
  const printed = fixtureJson('printed.json.gz');
  const [capped] = (await campaignStatus(store.db, 'capped')).proposers;
  const [full] = (await campaignStatus(store.db, 'full')).proposers;
  const empty = await findReply(store.db, { campaign: 'capped', round: 0, slot: 999 });
  await store.close();
  expect(capped.spentUsd).toBeGreaterThan(0);
  expect(capped.spentUsd).toBeCloseTo(printed.capped.status.proposers[0].usd, 9);
  expect(capped.maybeSpentUsd).toBeCloseTo(2.5, 9);
  expect(full).toMatchObject({ spentUsd: printed.full.status.proposers[0].usd, maybeSpentUsd: 0 });
  expect(empty.sentBack).toBe(0);
});
