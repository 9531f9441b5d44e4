import { z } from 'zod';
import { count, lenient } from './lenient.ts';

const amount = z.number().min(0);

/** What a request used, as chat completions have it. The other formats rename their counts to these. */
export const reportedUsage = z.object({
  prompt_tokens: count,
  completion_tokens: count,
  total_tokens: count,
  prompt_tokens_details: lenient(z.object({ cached_tokens: count, cache_write_tokens: count })),
  cache_read_input_tokens: count,
  cache_creation_input_tokens: count,
  prompt_cache_hit_tokens: count,
  cached_tokens: count,
  cost: lenient(z.union([amount, z.object({ total_cost: amount }).transform(({ total_cost }) => total_cost)])),
  cost_in_usd_ticks: lenient(amount),
  is_byok: lenient(z.boolean()),
  cost_details: lenient(z.object({ upstream_inference_cost: amount })),
});

export type ReportedUsage = z.output<typeof reportedUsage>;
