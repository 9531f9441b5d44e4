import { expect, test } from '@jest/globals';
import { typicalUsage, usdOf, worstCaseUsd } from '../../../proposers/model/cost.ts';

const priced = { model: 'm', usdPerMillionTokens: { input: 2, output: 10 } };

test('dollars follow the prices, and are 0 without any', () => {
  const usage = { inputTokens: 10_000, outputTokens: 2000 };
  expect(usdOf(priced, usage)).toBeCloseTo(0.04);
  expect(usdOf(priced, { ...usage, cachedInputTokens: 9000 })).toBeCloseTo(0.04);
  expect(usdOf({ model: 'm' }, usage)).toBe(0);
});

test('the worst case covers a token for each byte, and the longest reply', () => {
  const prompt = '語'.repeat(10_000);
  const cost = (outputTokens) => usdOf(priced, { inputTokens: 30_000, outputTokens });
  expect(worstCaseUsd({ ...priced, maxTokens: 500 }, prompt)).toBeGreaterThan(cost(500));
  expect(worstCaseUsd({ ...priced, maxTokens: 500 }, prompt)).toBeLessThan(cost(1000));
  expect(worstCaseUsd(priced, prompt)).toBeGreaterThan(cost(128_000));
});

test('a dry run counts four characters a token', () => {
  expect(typicalUsage('x'.repeat(44_000)).inputTokens).toBe(11_000);
});
