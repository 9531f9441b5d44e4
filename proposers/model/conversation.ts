import type { ApiName } from './apis.ts';

// A conversation in no provider's format. It is plain JSON, so it can be stored and sent again by another process.

export interface UserMessage {
  role: 'user';
  text: string;
  /** The lengths of the starts of `text` that other requests share, in rising order, for the provider to cache. */
  cachePoints?: number[];
}

/** Send it back as it came. Each of its calls needs a `ToolResult`, before any other message. */
export interface AssistantMessage {
  role: 'assistant';
  text: string;
  calls: ToolCall[];
  /** What the API wants back of the model's reasoning. Only the wire format that wrote the items can read them. */
  reasoning?: { api: ApiName; items: unknown[] };
}

export interface ToolResult {
  role: 'tool';
  callId: string;
  text: string;
  isError?: boolean;
}

export type Message = UserMessage | AssistantMessage | ToolResult;

export interface ToolCall {
  /** No other call of the conversation has it. */
  id: string;
  /** As the model wrote them: the tool may not exist, and the arguments may not be JSON. */
  name: string;
  arguments: string;
}

export interface Tool {
  name: string;
  description: string;
  /** A JSON Schema. */
  parameters: { type: 'object'; [keyword: string]: unknown };
}

export interface Conversation {
  messages: Message[];
  /** Keep them the same in every turn: they start the cached prefix, and some APIs refuse past calls without them. */
  tools?: Tool[];
  /** False asks for an answer in text. A server may ignore that. */
  mayCallTools?: boolean;
}

export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A call's arguments, unless they are no JSON object. */
export function argumentsOf(call: ToolCall): Record<string, unknown> | undefined {
  const parsed = parseJson(call.arguments.trim() || '{}');
  return isRecord(parsed) ? parsed : undefined;
}

/** What the model surely reads of a conversation. Servers may drop past reasoning. */
export function visibleText({ messages, tools }: Conversation): string {
  const said = messages.map((message) =>
    message.role === 'assistant' ? message.text + message.calls.map((call) => call.arguments).join('') : message.text,
  );
  return said.join('') + (tools?.length ? JSON.stringify(tools) : '');
}

/** A text with at least a byte for each token that the conversation can be billed as. A `Price` takes it as a prompt. */
export const billableText = ({ messages, tools }: Conversation): string => JSON.stringify({ messages, tools });
