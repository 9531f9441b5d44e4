import OpenAI from 'openai';
import type {
  EasyInputMessage,
  ResponseCreateParams,
  ResponseInputItem,
  ResponseReasoningItem,
} from 'openai/resources/responses/responses';
import type { ReasoningEffort } from 'openai/resources/shared';
import { z } from 'zod';
import { type AssistantMessage, type Message, parseJson, type ToolCall } from '../conversation.ts';
import type { Dialect } from '../dialect.ts';
import type { ModelProposerConfig } from '../kind.ts';
import { type Chunk, type Decoder, partsOf, reasoningFor, sendableArguments, type WireFormat } from './format.ts';
import { anything, jsonText, lenient, text } from './lenient.ts';
import { openAiHeaders } from './openai-headers.ts';
import { reportedUsage } from './reported-usage.ts';

/** OpenAI's Responses. The provider stores nothing: each request holds the whole conversation, its reasoning encrypted. */
export const responsesFormat: WireFormat = {
  body: (config, { messages, tools, mayCallTools }, dialect): ResponseCreateParams => ({
    model: config.model,
    input: messages.flatMap((message) => itemsOf(message, dialect)),
    tools: tools?.map((tool) => ({ type: 'function', ...tool, strict: false })),
    tool_choice: tools && mayCallTools === false ? 'none' : undefined,
    temperature: config.temperature,
    top_p: config.topP,
    reasoning: config.reasoningEffort ? { effort: config.reasoningEffort as ReasoningEffort } : undefined,
    max_output_tokens: config.maxTokens,
    store: false,
    include: tools && dialect.returnsReasoning ? ['reasoning.encrypted_content'] : undefined,
    stream: dialect.streams,
  }),
  headers: openAiHeaders,
  create: (options, body) => new OpenAI(options).responses.create(body as ResponseCreateParams).asResponse(),
  decoder,
};

/** A turn's output in its order, which the API checks. A call stands for the next of the turn's `calls`. */
type KeptItem = ResponseReasoningItem | EasyInputMessage | { type: 'function_call' };

function itemsOf(message: Message, dialect: Dialect): ResponseInputItem[] {
  if (message.role === 'tool') return [{ type: 'function_call_output', call_id: message.callId, output: message.text }];
  if (message.role === 'assistant') return assistantItems(message, dialect);
  if (!dialect.marksCache || !message.cachePoints?.length) return [{ role: 'user', content: message.text }];
  const content = partsOf(message).map(({ text, cached }) => ({
    type: 'input_text' as const,
    text,
    prompt_cache_breakpoint: cached ? { mode: 'explicit' as const } : undefined,
  }));
  return [{ role: 'user', content }];
}

function assistantItems(message: AssistantMessage, dialect: Dialect): ResponseInputItem[] {
  const calls = message.calls.map(callItem);
  const kept = (dialect.returnsReasoning ? reasoningFor('responses', message) : []) as KeptItem[];
  if (kept.length > 0) return kept.flatMap((item) => (item.type === 'function_call' ? calls.splice(0, 1) : [item]));
  return [...(message.text.trim() === '' ? [] : [saying(message.text)]), ...calls];
}

const saying = (content: string): EasyInputMessage => ({ type: 'message', role: 'assistant', content });

function callItem(call: ToolCall): ResponseInputItem {
  const { id, name } = call;
  return { type: 'function_call', call_id: id, name, arguments: JSON.stringify(sendableArguments(call)) };
}

const item = z.object({
  type: text,
  id: text,
  content: lenient(z.array(z.looseObject({ text, refusal: anything }))),
  phase: lenient(z.enum(['commentary', 'final_answer'])),
  summary: lenient(z.array(z.unknown())),
  encrypted_content: text,
  call_id: text,
  name: text,
  arguments: jsonText,
});
type Item = z.output<typeof item>;

const usage = z.looseObject({}).transform((given) =>
  reportedUsage.parse({
    ...given,
    prompt_tokens: given.input_tokens,
    completion_tokens: given.output_tokens,
    prompt_tokens_details: given.input_tokens_details,
  }),
);
const response = z.object({
  status: text,
  output: lenient(z.array(item)),
  incomplete_details: lenient(z.object({ reason: text })),
  usage: lenient(usage),
  error: anything,
});
const event = z.object({ type: text, delta: text, item: lenient(item), response: anything, error: anything });

const textDeltas = ['response.output_text.delta', 'response.refusal.delta'];
const endings = /^response\.(completed|incomplete|failed)$/;
const betweenMessages = '\n\n';

function decoder({ maxTokens }: ModelProposerConfig): Decoder {
  let items: Item[] = [];
  let hasText = false;
  let hasDeltas = false;

  function end(body: unknown, statusOfEvent = 'completed'): Chunk | undefined {
    const ended = response.safeParse(body).data;
    if (!ended) return undefined;
    const status = ended.status || statusOfEvent;
    if (ended.output?.length) items = ended.output;
    // The rest of a response repeats the request's tools, whose words are not the error's.
    if (ended.error || status === 'failed')
      return { usage: ended.usage, error: JSON.stringify({ error: ended.error }) };
    const messages = items.filter(({ type }) => type === 'message');
    // llama.cpp calls a reply completed that it has cut at the limit.
    const isAtLimit = maxTokens !== undefined && ended.usage?.completion_tokens === maxTokens;
    return {
      text: hasText ? '' : messages.map(textOf).join(betweenMessages),
      otherBytes: hasDeltas ? 0 : Buffer.byteLength(items.map((item) => item.arguments).join('')),
      finishReason: ended.incomplete_details?.reason || (isAtLimit ? 'max_output_tokens' : status),
      usage: ended.usage,
      last: true,
    };
  }

  return {
    take(json) {
      const body = parseJson(json);
      const parsed = event.safeParse(body).data;
      if (!parsed) return undefined;
      const { type, delta, item } = parsed;
      if (type === 'error' || (type !== '' && parsed.error)) return { error: json };
      if (type === '') return end(body);
      if (endings.test(type)) return end(parsed.response, endings.exec(type)?.[1]);
      if (type === 'response.output_item.done' && item) items.push(item);
      if (type === 'response.output_item.added' && item?.type === 'message' && hasText)
        return { text: betweenMessages };
      hasDeltas ||= delta !== '';
      if (!textDeltas.includes(type)) return { otherBytes: Buffer.byteLength(delta) };
      hasText ||= delta !== '';
      return { text: delta };
    },
    result() {
      const calls = items.filter(({ type }) => type === 'function_call');
      const kept = items.flatMap(keep);
      const saysMore = kept.some((item) => item.type === 'reasoning' || 'phase' in item);
      return { calls: calls.map((call) => ({ ...call, id: call.call_id })), reasoning: saysMore ? kept : [] };
    },
  };
}

const textOf = ({ content = [] }: Item): string => content.map((part) => part.text + text.parse(part.refusal)).join('');

function keep(item: Item): KeptItem[] {
  const { type, id, phase, summary = [], content, encrypted_content } = item;
  if (type === 'function_call') return [{ type }];
  if (type === 'message' && textOf(item) !== '') return [{ ...saying(textOf(item)), ...(phase && { phase }) }];
  // One with neither would be looked up by its id, and the provider has stored nothing.
  if (type !== 'reasoning' || !(encrypted_content || content?.length)) return [];
  const reasoning = {
    type,
    id,
    summary,
    ...(content?.length && { content }),
    ...(encrypted_content && { encrypted_content }),
  };
  return [reasoning as ResponseReasoningItem];
}
