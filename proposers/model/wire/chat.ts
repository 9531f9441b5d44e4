import OpenAI from 'openai';
import type { ChatCompletionCreateParams, ChatCompletionMessageParam } from 'openai/resources/chat/completions';
import type { ReasoningEffort } from 'openai/resources/shared';
import { z } from 'zod';
import { type AssistantMessage, isRecord, type Message, parseJson, type ToolCall } from '../conversation.ts';
import type { Dialect } from '../dialect.ts';
import { type Decoder, partsOf, reasoningFor, sendableArguments, type WireFormat } from './format.ts';
import { anything, count, jsonText, lenient, text } from './lenient.ts';
import { openAiHeaders } from './openai-headers.ts';
import { reportedUsage } from './reported-usage.ts';

/** OpenAI's chat completions, which most other servers speak too. */
export const chatFormat: WireFormat = {
  body: (config, { messages, tools, mayCallTools }, dialect): ChatCompletionCreateParams => ({
    model: config.model,
    messages: messages.flatMap((message) => messagesOf(message, dialect)),
    tools: tools?.map((tool) => ({ type: 'function', function: { ...tool } })),
    tool_choice: tools && mayCallTools === false ? 'none' : undefined,
    temperature: config.temperature,
    top_p: config.topP,
    reasoning_effort: config.reasoningEffort as ReasoningEffort | undefined,
    [dialect.limitName]: config.maxTokens,
    stream: dialect.streams,
    stream_options: dialect.streams && dialect.streamsUsage ? { include_usage: true } : undefined,
  }),
  headers: openAiHeaders,
  create: (options, body) =>
    new OpenAI(options).chat.completions.create(body as ChatCompletionCreateParams).asResponse(),
  decoder,
};

/** The API has no place for reasoning, so providers add fields, and want each back where they put it. */
interface AddedFields {
  /** DeepSeek's `reasoning_content`, vLLM's `reasoning` or OpenRouter's `reasoning_details`. */
  ofMessage: Record<string, unknown>;
  /** Gemini's `extra_content`, which holds a signature. */
  ofCalls: Record<string, unknown>[];
}

function messagesOf(message: Message, dialect: Dialect): ChatCompletionMessageParam[] {
  if (message.role === 'tool') return [{ role: 'tool', tool_call_id: message.callId, content: message.text }];
  if (message.role === 'assistant') return assistantMessages(message, dialect);
  if (!dialect.marksCache || !message.cachePoints?.length) return [{ role: 'user', content: message.text }];
  const content = partsOf(message).map(({ text, cached }) => ({
    type: 'text' as const,
    text,
    prompt_cache_breakpoint: cached ? { mode: 'explicit' as const } : undefined,
  }));
  return [{ role: 'user', content }];
}

function assistantMessages(message: AssistantMessage, dialect: Dialect): ChatCompletionMessageParam[] {
  const [added] = (dialect.returnsReasoning ? reasoningFor('chat', message) : []) as AddedFields[];
  const calls = message.calls.map((call, index) => ({
    ...added?.ofCalls[index],
    id: call.id,
    type: 'function' as const,
    function: { name: call.name, arguments: JSON.stringify(sendableArguments(call)) },
  }));
  if (calls.length === 0 && message.text.trim() === '') return [];
  const toolCalls = calls.length > 0 ? calls : undefined;
  return [{ ...added?.ofMessage, role: 'assistant', content: message.text || null, tool_calls: toolCalls }];
}

const part = z.object({ type: text, text, thinking: anything });
const callPiece = z.object({
  index: lenient(z.int()),
  id: text,
  function: lenient(z.object({ name: text, arguments: jsonText })),
  extra_content: anything,
});
const message = z.object({
  content: z.union([z.string(), z.array(part)]).catch(''),
  refusal: text,
  reasoning_content: text,
  reasoning: text,
  reasoning_details: lenient(z.array(z.unknown())),
  tool_calls: lenient(z.array(callPiece)),
});
const choice = z.object({
  index: count,
  delta: lenient(message),
  message: lenient(message),
  finish_reason: text,
  error: anything,
});
const completion = z.object({
  object: text,
  choices: lenient(z.array(choice)),
  usage: lenient(reportedUsage),
  error: anything,
});

type GrowingCall = ToolCall & { index: number | undefined; added: Record<string, unknown> };

function decoder(): Decoder {
  const calls: GrowingCall[] = [];
  const thoughts = { reasoning_content: '', reasoning: '' };
  const details: Record<string, unknown>[] = [];
  return {
    take(json) {
      const parsed = completion.safeParse(parseJson(json)).data;
      if (!parsed) return undefined;
      const first = parsed.choices?.find(({ index }) => index === 0);
      const said = first?.delta ?? first?.message ?? message.parse({});
      const parts =
        typeof said.content === 'string' ? [part.parse({ type: 'text', text: said.content })] : said.content;
      const pieces = said.tool_calls ?? [];
      for (const piece of pieces) addCallPiece(calls, piece, first?.delta !== undefined);
      for (const detail of said.reasoning_details?.filter(isRecord) ?? []) addDetail(details, detail);
      thoughts.reasoning_content += said.reasoning_content;
      thoughts.reasoning += said.reasoning;
      const others = [
        said.reasoning_content || said.reasoning,
        ...parts.map(({ thinking }) => (thinking ? plainThoughts(thinking) : '')),
        ...pieces.map((piece) => (piece.function ? piece.function.name + piece.function.arguments : '')),
      ];
      const failed = parsed.error || first?.error || parsed.object === 'error' || first?.finish_reason === 'error';
      return {
        text: parts.map((part) => (part.type === 'text' ? part.text : '')).join('') + said.refusal,
        otherBytes: Buffer.byteLength(others.join('')),
        // Some servers spell out that there is none yet.
        finishReason: first?.finish_reason.replace(/^(null|none)$/i, ''),
        usage: parsed.usage,
        error: failed ? json : undefined,
      };
    },
    result() {
      const plain = Object.fromEntries(Object.entries(thoughts).filter(([, thought]) => thought !== ''));
      const added: AddedFields = {
        ofMessage: details.length > 0 ? { reasoning_details: details } : plain,
        ofCalls: calls.map((call) => call.added),
      };
      const hasAny = [added.ofMessage, ...added.ofCalls].some((fields) => Object.keys(fields).length > 0);
      return { calls, reasoning: hasAny ? [added] : [] };
    },
  };
}

/** A stream gives a call in pieces of one index. Gemini gives no index, and some servers give every call the same. */
function addCallPiece(calls: GrowingCall[], piece: z.output<typeof callPiece>, isStreamed: boolean): void {
  const { name = '', arguments: more = '' } = piece.function ?? {};
  let call = isStreamed ? calls.findLast(({ index }) => index === piece.index) : undefined;
  const startsAnother = name !== '' && (piece.id ? piece.id !== call?.id : piece.index === undefined);
  if (!call || startsAnother) calls.push((call = { index: piece.index, id: '', name: '', arguments: '', added: {} }));
  call.id ||= piece.id;
  call.name ||= name;
  call.arguments += more;
  if (piece.extra_content) call.added = { extra_content: piece.extra_content };
}

/** OpenRouter streams a block of reasoning as many details, and its signature holds only for the whole. */
function addDetail(details: Record<string, unknown>[], detail: Record<string, unknown>): void {
  const last = details.at(-1);
  const field = { 'reasoning.text': 'text', 'reasoning.summary': 'summary' }[String(detail.type)];
  if (!field || !last || last.type !== detail.type || last.index !== detail.index) return void details.push(detail);
  const joined = text.parse(last[field]) + text.parse(detail[field]);
  Object.assign(last, Object.fromEntries(Object.entries(detail).filter(([, value]) => value)), { [field]: joined });
}

function plainThoughts(thinking: unknown): string {
  const parts = z.array(part).safeParse(thinking).data;
  return parts ? parts.map(({ text }) => text).join('') : text.parse(thinking);
}
