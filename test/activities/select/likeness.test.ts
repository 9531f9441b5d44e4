import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { filePatch } from '../../../activities/build/patch/diff.ts';
import { pairsOf } from '../../../activities/generate/judge/pairs.ts';
import { likenessOf } from '../../../activities/select/likeness.ts';
import { parseCampaign } from '../../../campaign/read-campaign.ts';
import { getCampaign } from '../../../store/campaigns.ts';
import { addCandidate } from '../../../store/candidates.ts';
import { createCampaign } from '../../../store/inputs.ts';
import { openStore } from '../../../store/open.ts';
import { addReply, recordVerdict } from '../../../store/replies.ts';
import { readInputs } from '../../../workers/read-inputs.ts';
import { scratch } from '../../support/scratch.ts';

const stock = Array.from({ length: 40 }, (_, index) => `int v${index} = f${index}(a${index}, b${index});\n`).join('');
const edited = (line, code) => stock.replace(new RegExp(`int v${line} .*`), code);
let store;
afterEach(() => store.close());

/** A campaign in which each proposer gave these replies, as `{ text, id, code, round }`. */
async function campaignOf(...proposers) {
  const { db } = (store = await openStore(join(scratch(), 'store.sqlite')));
  const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
  const config = parseCampaign({ name: 'c', traces, proposers: proposers.map(() => ({ offline: true })) }, '.');
  await createCampaign(
    db,
    readInputs(config, () => {}),
  );
  const replies = proposers.flatMap((own, proposer) => own.map((reply) => ({ ...reply, proposer })));
  for (const [slot, { proposer, text = '', id, code, round = 0 }] of replies.entries()) {
    const place = { campaign: 'c', round, slot };
    await addReply(
      db,
      { ...place, proposer, parent: 'stock', cut: 0, text },
      { inputTokens: 0, outputTokens: 0, usd: 0 },
    );
    await recordVerdict(db, { ...place, status: id ? 'ok' : 'unparsed', reason: null, candidate: id ?? null });
    if (code) await addCandidate(db, { ...place, id, patch: filePatch('bbr.c', stock, code) });
  }
  return getCampaign(db, 'c');
}

test('similarity is of the changes alone, whatever their layout and comments', async () => {
  const one = { id: 'one', code: edited(5, 'int v5 = f5(a5, 1);') };
  const campaign = await campaignOf(
    [one, { id: 'elsewhere', code: edited(30, 'int v30 = f30(a30, 2);') }],
    [one, { id: 'relaid', code: edited(5, '// Why.\nint v5 =\n  f5( a5, /* one */ 1 );') }],
    [one, { id: 'near', code: edited(5, 'int v5 = f5(a5, 2);') }],
    [one, one, { id: 'stock' }, { id: 'child', round: 1, code: edited(9, '') }],
  );
  const likeness = await likenessOf(store.db, campaign);
  // The third two remove the same three runs of tokens, and each adds three of its own.
  expect(likeness.map(({ tokenSimilarity }) => tokenSimilarity)).toEqual([0, 1, 3 / 9, null]);
  expect(likeness.map(({ pairs }) => pairs)).toEqual([1, 1, 1, 0]);
});

test('length counts the code of every reply, and no prose or reasoning', async () => {
  const code = 'const uint32_t kGain = 3;';
  const text = `<think>\n\`\`\`c\nint draft;\n\`\`\`\n</think>\nHere is why it works.\n\nUPDATE VARIABLE \`kGain\`:\n\`\`\`c\n${code}\n\`\`\`\nThat is all there is to it.`;
  const campaign = await campaignOf([{ text }, { text: 'I would rather not.' }, { text: '<think>\nint x;' }], []);
  expect(await likenessOf(store.db, campaign)).toMatchObject([
    { codeCharacters: code.length / 3 },
    { codeCharacters: null },
  ]);
});

test("there are 100 different pairs, and the judge's mean is of those that it rated", async () => {
  const campaign = await campaignOf(
    Array.from({ length: 15 }, (_, line) => ({ id: `c${line}`, code: edited(line, '') })),
  );
  const pairs = await pairsOf(store.db, campaign, 0);
  expect(new Set(pairs.map(({ first, second }) => [first, second].sort().join())).size).toBe(100);
  expect(pairs.filter(({ first, second }) => first === second)).toEqual([]);
  expect(await likenessOf(store.db, campaign)).toMatchObject([{ pairs: 100, judged: null }]);
  const rows = [2, 5, null].map((rating, pair) => ({ ...pairs[pair], rating }));
  await store.db
    .insertInto('ratings')
    .values([...rows, { ...pairs[3], first: 'outdated', rating: 1 }])
    .execute();
  expect(await likenessOf(store.db, campaign)).toMatchObject([{ judged: { meanRating: 3.5, pairs: 2 } }]);
});
