import { expect, test } from '@jest/globals';
import { usdOf } from '../../../proposers/model/cost.ts';
import { completion, faultOf, respond, standIn } from '../../support/model.ts';

const prompt = 'x'.repeat(44_000);
const reporting = (...usages) =>
  standIn((request, response) => respond(200, completion('12345678', usages[request.index]))(request, response));

test.each([2048, 2050, 4096, 8191])('a prompt cut to %s tokens does not heal', async (tokens) => {
  const { propose } = await reporting({ prompt_tokens: tokens, completion_tokens: 2 });
  const message = expect.stringContaining(`read only ${tokens} tokens`);
  expect(await faultOf(propose({ prompt }))).toEqual({
    heals: false,
    billed: true,
    message,
    usage: { inputTokens: tokens, outputTokens: 2 },
  });
});

test.each([
  ['a whole prompt', { prompt_tokens: 10_240, completion_tokens: 5 }, 10_240, 5],
  ['cached tokens inside the count', { prompt_tokens: 9900, prompt_tokens_details: { cached_tokens: 9000 } }, 9900, 2],
  ['cached tokens beside the count', { prompt_tokens: 2048, cache_read_input_tokens: 8000 }, 10_048, 2],
  ['cached tokens left out', { prompt_tokens: 12, completion_tokens: 5 }, 12, 5],
  ['reasoning only in the total', { prompt_tokens: 9000, completion_tokens: 5, total_tokens: 9700 }, 9000, 700],
  ['zeros', { prompt_tokens: 0, completion_tokens: 0 }, 11_000, 2],
  ['nonsense', { prompt_tokens: -4, completion_tokens: 'many' }, 11_000, 2],
  ['nothing', null, 11_000, 2],
])('usage that reports %s', async (_kind, usage, inputTokens, outputTokens) => {
  const { propose } = await reporting(usage);
  expect((await propose({ prompt })).usage).toMatchObject({ inputTokens, outputTokens });
});

test.each([
  [{}, 11],
  [{ prompt_tokens_details: { cached_tokens: 8000 } }, 3.8],
  [{ prompt_cache_hit_tokens: 8000, prompt_cache_miss_tokens: 2000 }, 3.8],
  [{ cached_tokens: 8000 }, 3.8],
  [{ prompt_tokens: 2000, cache_read_input_tokens: 8000 }, 3.8],
  [{ cache_creation_input_tokens: 8000 }, 11],
  [{ cost: 0.5, cost_details: { upstream_inference_cost: 0.5 } }, 0.5],
  [{ cost: 0 }, 0],
  [{ cost: 0.1, is_byok: true, cost_details: { upstream_inference_cost: 2 } }, 2.1],
  [{ cost: 0.1, is_byok: true, cost_details: { upstream_inference_cost: null } }, 11],
  [{ cost: { total_cost: 0.25 } }, 0.25],
  [{ cost_in_usd_ticks: 2.5e9 }, 0.25],
  [{ cost: -1 }, 11],
  [{ cost: 'free' }, 11],
])('10,000 tokens in and 100 out with %j cost $%s', async (more, usd) => {
  const { propose } = await reporting({ prompt_tokens: 10_000, completion_tokens: 100, ...more });
  const usdPerMillionTokens = { input: 1000, cachedInput: 100, output: 10_000 };
  expect(usdOf({ usdPerMillionTokens }, (await propose({ prompt })).usage)).toBeCloseTo(usd, 9);
});

test('a server that has read a longer prompt is not taken to cut this one', async () => {
  const { propose } = await reporting({ prompt_tokens: 10_500 }, { prompt_tokens: 4096 });
  await propose({ prompt });
  expect((await propose({ prompt })).text).toBe('12345678');
});
