import { z } from 'zod';

// Servers differ in what they leave out, set to null or add, so a field of another shape counts as absent.
const lenient = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);
const count = z.int().min(0).catch(0);
const amount = z.number().min(0);
// Most fields are absent from most chunks, and `catch` would build an error for each.
const text = z
  .unknown()
  .optional()
  .transform((value) => (typeof value === 'string' ? value : ''));

const part = z.object({ type: text, text, thinking: z.unknown().optional() });
const message = z.object({
  content: z.union([z.string(), z.array(part)]).catch(''),
  refusal: text,
  reasoning_content: text,
  reasoning: text,
});
const choice = z.object({
  index: count,
  delta: lenient(message),
  message: lenient(message),
  finish_reason: text,
  error: z.unknown().optional(),
});
const usage = z.object({
  prompt_tokens: count,
  completion_tokens: count,
  total_tokens: count,
  prompt_tokens_details: lenient(z.object({ cached_tokens: count })),
  cache_read_input_tokens: count,
  cache_creation_input_tokens: count,
  prompt_cache_hit_tokens: count,
  cached_tokens: count,
  cost: lenient(z.union([amount, z.object({ total_cost: amount }).transform(({ total_cost }) => total_cost)])),
  cost_in_usd_ticks: lenient(amount),
  is_byok: lenient(z.boolean()),
  cost_details: lenient(z.object({ upstream_inference_cost: amount })),
});
const completion = z.object({
  object: text,
  choices: lenient(z.array(choice)),
  usage: lenient(usage),
  error: z.unknown().optional(),
});

export type ReportedUsage = z.output<typeof usage>;

/** What one chunk of a stream, or one whole completion, adds to a reply. */
export interface Chunk {
  text: string;
  reasoningBytes: number;
  finishReason: string;
  usage: ReportedUsage | undefined;
  /** The server reports an error in spite of its status of 200. */
  failed: boolean;
}

export function parseChunk(json: string): Chunk | undefined {
  const parsed = completion.safeParse(parseJson(json)).data;
  if (!parsed) return undefined;
  const first = parsed.choices?.find(({ index }) => index === 0);
  const said = first?.delta ?? first?.message ?? message.parse({});
  const parts = typeof said.content === 'string' ? [{ type: 'text', text: said.content, thinking: '' }] : said.content;
  const thoughts = parts.map(({ thinking }) => (thinking ? plainThoughts(thinking) : ''));
  return {
    text: parts.map((part) => (part.type === 'text' ? part.text : '')).join('') + said.refusal,
    reasoningBytes: Buffer.byteLength((said.reasoning_content || said.reasoning) + thoughts.join('')),
    // Some servers spell out that there is none yet.
    finishReason: first?.finish_reason.replace(/^(null|none)$/i, '') ?? '',
    usage: parsed.usage,
    failed: Boolean(parsed.error || first?.error) || parsed.object === 'error' || first?.finish_reason === 'error',
  };
}

function plainThoughts(thinking: unknown): string {
  const parts = z.array(part).safeParse(thinking).data;
  return parts ? parts.map(({ text }) => text).join('') : text.parse(thinking);
}

export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
