import {
  argumentsOf,
  type AssistantMessage,
  type Conversation,
  type ToolCall,
  type UserMessage,
} from '../conversation.ts';
import type { ApiName } from '../apis.ts';
import type { Dialect } from '../dialect.ts';
import type { ModelProposerConfig } from '../kind.ts';
import type { ReportedUsage } from './reported-usage.ts';

/**
 * How one API spells a turn. Its SDK makes the request and types the body. The answer is read by a `Decoder`, since the
 * SDKs' own readers put no limit on it, and fail on what other servers leave out.
 */
export interface WireFormat {
  body(config: ModelProposerConfig, conversation: Conversation, dialect: Dialect): object;
  /** What a server needs, the key above all. Only the API's own provider gets the SDK's headers too. */
  headers(key: string | undefined, url: URL): Record<string, string>;
  create(options: ClientOptions, body: object): Promise<Response>;
  decoder(config: ModelProposerConfig): Decoder;
}

/** Both SDKs take these. */
export interface ClientOptions {
  baseURL: string;
  apiKey: string;
  maxRetries: 0;
  timeout: number;
  logLevel: 'off';
  fetch(url: unknown, init?: RequestInit): Promise<Response>;
}

/** Reads one reply. */
export interface Decoder {
  /** Takes an event of a stream, or a whole body. It gives nothing for what is not of this API. */
  take(json: string): Chunk | undefined;
  /** The calls so far, whose ids may be empty or repeated, and the items of `AssistantMessage.reasoning`. */
  result(): { calls: ToolCall[]; reasoning: unknown[] };
}

/** What an event adds to a reply. */
export interface Chunk {
  text?: string;
  /** Of reasoning and of calls. */
  otherBytes?: number;
  finishReason?: string;
  /** Only a count that includes the output. */
  usage?: ReportedUsage;
  /** What the server reports in spite of its status of 200. */
  error?: string;
  /** No event follows. */
  last?: boolean;
}

/** Servers refuse a conversation whose past calls are not JSON objects, so a malformed one is sent back inside one. */
export const sendableArguments = (call: ToolCall): Record<string, unknown> =>
  argumentsOf(call) ?? { malformed: call.arguments };

export const reasoningFor = (api: ApiName, { reasoning }: AssistantMessage): unknown[] =>
  reasoning?.api === api ? reasoning.items : [];

/** The APIs take four cache points, and a conversation's end is one of them. */
const maxCachePoints = 3;

/** A user's text in parts, of which those that end at a cache point are `cached`. */
export function partsOf({ text, cachePoints = [] }: UserMessage): { text: string; cached: boolean }[] {
  const ends = cachePoints.slice(0, maxCachePoints);
  return [...ends, text.length]
    .map((end, index) => ({ text: text.slice(ends[index - 1] ?? 0, end), cached: index < ends.length }))
    .filter((part) => part.text.trim() !== '');
}
