import Anthropic from '@anthropic-ai/sdk';
import type {
  MessageCreateParams,
  OutputConfig,
  RedactedThinkingBlockParam,
  TextBlockParam,
  ThinkingBlockParam,
  ToolResultBlockParam,
  ToolUseBlockParam,
} from '@anthropic-ai/sdk/resources/messages';
import { z } from 'zod';
import { isHome, maxTokensOf } from '../apis.ts';
import { type AssistantMessage, type Conversation, type Message, parseJson } from '../conversation.ts';
import type { Dialect } from '../dialect.ts';
import { type Decoder, partsOf, reasoningFor, sendableArguments, type WireFormat } from './format.ts';
import { anything, count, jsonText, lenient, text } from './lenient.ts';
import { type ReportedUsage, reportedUsage } from './reported-usage.ts';

/** Anthropic's own server refuses these, and other servers of its API take them. */
interface Sampling {
  temperature?: number;
  top_p?: number;
}

/** Anthropic's Messages. */
export const messagesFormat: WireFormat = {
  body: (config, conversation, dialect): MessageCreateParams & Sampling => ({
    model: config.model,
    max_tokens: maxTokensOf(config)!,
    messages: turnsOf(conversation, dialect),
    tools: conversation.tools?.map(({ name, description, parameters }) => ({
      name,
      description,
      input_schema: parameters,
    })),
    tool_choice: conversation.tools && conversation.mayCallTools === false ? { type: 'none' } : undefined,
    temperature: config.temperature,
    top_p: config.topP,
    ...(config.reasoningEffort && {
      thinking: { type: 'adaptive' },
      output_config: { effort: config.reasoningEffort as OutputConfig['effort'] },
    }),
    stream: dialect.streams,
  }),
  headers(key, url) {
    if (isHome({ api: 'messages', baseUrl: url.href })) return { authorization: `Bearer ${key}` };
    // Other servers follow the API's first version, which took the key in a header of its own.
    return { 'anthropic-version': '2023-06-01', ...(key && { authorization: `Bearer ${key}`, 'x-api-key': key }) };
  },
  create: (options, body) =>
    new Anthropic({ ...options, openTelemetry: false, streamIdleTimeout: null }).messages
      .create(body as MessageCreateParams)
      .asResponse(),
  decoder,
};

type Thought = ThinkingBlockParam | RedactedThinkingBlockParam;
type Block = TextBlockParam | ToolUseBlockParam | ToolResultBlockParam | Thought;
/** A turn's blocks in their order, which the API checks. A `tool_use` stands for the next of the turn's `calls`. */
type KeptBlock = Thought | TextBlockParam | { type: 'tool_use' };

const cachePoint = { cache_control: { type: 'ephemeral' } } as const;

/** The results of parallel calls, and any text after them, are one turn of the user. */
function turnsOf(conversation: Conversation, dialect: Dialect): { role: 'user' | 'assistant'; content: Block[] }[] {
  const turns: ReturnType<typeof turnsOf> = [];
  for (const message of conversation.messages) {
    const role = message.role === 'assistant' ? 'assistant' : 'user';
    const content = blocksOf(message, dialect);
    if (turns.at(-1)?.role === role) turns.at(-1)!.content.push(...content);
    else if (content.length > 0) turns.push({ role, content });
  }
  // Writing to the cache costs more than plain input, which pays only if a turn can follow.
  const mayGoOn = conversation.tools && conversation.mayCallTools !== false;
  if (dialect.marksCache && mayGoOn) Object.assign(turns.at(-1)?.content.at(-1) ?? {}, cachePoint);
  return turns;
}

function blocksOf(message: Message, dialect: Dialect): Block[] {
  if (message.role === 'assistant') return assistantBlocks(message, dialect);
  if (message.role === 'tool') {
    return [{ type: 'tool_result', tool_use_id: message.callId, content: message.text, is_error: message.isError }];
  }
  return partsOf(message).map(({ text, cached }) => ({
    type: 'text',
    text,
    ...(cached && dialect.marksCache && cachePoint),
  }));
}

function assistantBlocks(message: AssistantMessage, dialect: Dialect): Block[] {
  const calls = message.calls.map((call): Block => ({
    type: 'tool_use',
    id: call.id,
    name: call.name,
    input: sendableArguments(call),
  }));
  const kept = (dialect.returnsReasoning ? reasoningFor('messages', message) : []) as KeptBlock[];
  if (kept.length > 0)
    return kept.flatMap((block) => (block.type === 'tool_use' ? calls.splice(0, 1) : [{ ...block }]));
  return message.text.trim() === '' ? calls : [{ type: 'text', text: message.text }, ...calls];
}

const block = z.object({
  type: text,
  text,
  thinking: text,
  signature: text,
  data: text,
  id: text,
  name: text,
  input: jsonText,
});
const delta = z.object({ text, thinking: text, signature: text, partial_json: text, stop_reason: text });
const counts = lenient(z.looseObject({}));
const event = z.object({
  type: text,
  index: count,
  content_block: lenient(block),
  delta: lenient(delta),
  message: lenient(z.object({ usage: counts })),
  usage: counts,
  content: lenient(z.array(block)),
  stop_reason: text,
  error: anything,
});
type GrowingBlock = z.output<typeof block> & { streamedInput?: string };

function decoder(): Decoder {
  const blocks = new Map<number, GrowingBlock>();
  let usage: Record<string, unknown> = {};
  const addCounts = (more: object = {}): void => {
    usage = { ...usage, ...Object.fromEntries(Object.entries(more).filter(([, value]) => value)) };
  };
  return {
    take(json) {
      const parsed = event.safeParse(parseJson(json)).data;
      if (!parsed) return undefined;
      const { type, index, delta } = parsed;
      if (type === 'error' || parsed.error) return { error: json };
      addCounts(parsed.message?.usage);
      addCounts(parsed.usage);
      // The count at a stream's start has none of the output, so a stream that breaks has reported nothing.
      const final = parsed.usage && renamed(usage);
      if (type === 'message_delta') return { finishReason: delta?.stop_reason, usage: final };
      if (type === 'message_stop') return { last: true };
      if (type === 'content_block_delta' && delta) {
        // Some servers send deltas of a block that they never started.
        const grown: GrowingBlock = blocks.get(index) ?? block.parse({ type: delta.text ? 'text' : '' });
        blocks.set(index, grown);
        grown.text += delta.text;
        grown.thinking += delta.thinking;
        grown.signature += delta.signature;
        grown.streamedInput = (grown.streamedInput ?? '') + delta.partial_json;
        return { text: delta.text, otherBytes: Buffer.byteLength(delta.thinking + delta.partial_json) };
      }
      const started = parsed.content ?? (parsed.content_block ? [parsed.content_block] : []);
      started.forEach((one, offset) => blocks.set(index + offset, one));
      return {
        text: started.map((one) => (one.type === 'text' ? one.text : '')).join(''),
        otherBytes: Buffer.byteLength(started.map((one) => one.thinking + one.input).join('')),
        finishReason: parsed.stop_reason,
        usage: final,
      };
    },
    result() {
      const all = [...blocks.values()];
      const calls = all.filter(({ type }) => type === 'tool_use');
      return {
        calls: calls.map(({ id, name, input, streamedInput }) => ({ id, name, arguments: streamedInput || input })),
        reasoning: all.some(({ type }) => type.endsWith('thinking')) ? all.flatMap(keep) : [],
      };
    },
  };
}

function keep({ type, text, thinking, signature, data }: GrowingBlock): KeptBlock[] {
  if (type === 'thinking') return [{ type, thinking, signature }];
  if (type === 'redacted_thinking') return [{ type, data }];
  if (type === 'tool_use') return [{ type }];
  return type === 'text' && text.trim() !== '' ? [{ type, text }] : [];
}

/** This API's `input_tokens` leaves out what was read from the cache or written to it. */
function renamed(usage: Record<string, unknown>): ReportedUsage {
  const given = reportedUsage.parse({
    ...usage,
    prompt_tokens: usage.input_tokens,
    completion_tokens: usage.output_tokens,
  });
  const cached = given.cache_read_input_tokens + given.cache_creation_input_tokens;
  return { ...given, prompt_tokens: given.prompt_tokens + cached };
}
