import { expect, test } from '@jest/globals';
import { pairsOf } from '../../proposers/judge/pairs.ts';
import { likenessOf } from '../../search/likeness.ts';
import { differentReplies, edited, sampledCampaign } from '../support/sampled-campaign.ts';

test('similarity is of the changes alone, whatever their layout and comments', async () => {
  const one = { id: 'one', code: edited(5, 'int v5 = f5(a5, 1);') };
  const { db, campaign } = await sampledCampaign([
    [one, { id: 'elsewhere', code: edited(30, 'int v30 = f30(a30, 2);') }],
    [one, { id: 'relaid', code: edited(5, '// Why.\nint v5 =\n  f5( a5, /* one */ 1 );') }],
    [one, { id: 'near', code: edited(5, 'int v5 = f5(a5, 2);') }],
    [one, one, { id: 'stock' }, { id: 'child', round: 1, code: edited(9, '') }],
  ]);
  const likeness = await likenessOf(db, campaign);
  // The third two remove the same three runs of tokens, and each adds three of its own.
  expect(likeness.map(({ tokenSimilarity }) => tokenSimilarity)).toEqual([0, 1, 3 / 9, null]);
  expect(likeness.map(({ pairs }) => pairs)).toEqual([1, 1, 1, 0]);
});

test('length counts the code of every reply, and no prose or reasoning', async () => {
  const code = 'const uint32_t kGain = 3;';
  const text = `<think>\n\`\`\`c\nint draft;\n\`\`\`\n</think>\nHere is why it works.\n\nUPDATE VARIABLE \`kGain\`:\n\`\`\`c\n${code}\n\`\`\`\nThat is all there is to it.`;
  const { db, campaign } = await sampledCampaign([
    [{ text }, { text: 'I would rather not.' }, { text: '<think>\nint x;' }],
    [],
  ]);
  expect(await likenessOf(db, campaign)).toMatchObject([{ codeCharacters: code.length / 3 }, { codeCharacters: null }]);
});

test("there are 100 different pairs, and the judge's mean is of those that it rated", async () => {
  const { db, campaign } = await sampledCampaign([differentReplies(15)]);
  const pairs = await pairsOf(db, campaign, 0);
  expect(new Set(pairs.map(({ first, second }) => [first, second].sort().join())).size).toBe(100);
  expect(pairs.filter(({ first, second }) => first === second)).toEqual([]);
  expect(await likenessOf(db, campaign)).toMatchObject([{ pairs: 100, judged: null }]);
  const rows = [2, 5, null].map((rating, pair) => ({ ...pairs[pair], rating }));
  await db
    .insertInto('ratings')
    .values([...rows, { ...pairs[3], first: 'outdated', rating: 1 }])
    .execute();
  expect(await likenessOf(db, campaign)).toMatchObject([{ judged: { meanRating: 3.5, pairs: 2 } }]);
});
