import type { ChatCompletionCreateParams } from 'openai/resources/chat/completions';
import type { ReasoningEffort } from 'openai/resources/shared';
import type { ModelProposerConfig } from './kind.ts';
import { baseUrlOf, isOpenAi } from './key.ts';

/** How a server wants the parameters that ccforge chose. The user's own are never changed or dropped. */
export interface Dialect {
  streams: boolean;
  streamsUsage: boolean;
  limitName: 'max_tokens' | 'max_completion_tokens';
}

/** What a server's answers have shown so far. */
export interface ServerKnowledge {
  dialect: Dialect;
  mostInputTokens: number;
}

// Kept for the process, since a proposer may be made anew for each request.
const known = new Map<string, ServerKnowledge>();

export function knowledgeOf(config: ModelProposerConfig): ServerKnowledge {
  const id = `${baseUrlOf(config)} ${config.model}`;
  const limitName = isOpenAi(baseUrlOf(config)) ? 'max_completion_tokens' : 'max_tokens';
  const knowledge = known.get(id) ?? { dialect: { streams: true, streamsUsage: true, limitName }, mostInputTokens: 0 };
  known.set(id, knowledge);
  return knowledge;
}

export function requestBody(config: ModelProposerConfig, prompt: string, dialect: Dialect): ChatCompletionCreateParams {
  return {
    model: config.model,
    messages: [{ role: 'user', content: prompt }],
    temperature: config.temperature,
    top_p: config.topP,
    reasoning_effort: config.reasoningEffort as ReasoningEffort | undefined,
    [dialect.limitName]: config.maxTokens,
    stream: dialect.streams,
    stream_options: dialect.streams && dialect.streamsUsage ? { include_usage: true } : undefined,
  };
}

/** The change that would satisfy a server which refused a request in this dialect, if there is one. */
export function fallbackFor(sent: Dialect, refusal: string): Partial<Dialect> | undefined {
  if (sent.streams && sent.streamsUsage && /stream_options|include_usage/.test(refusal)) {
    return { streamsUsage: false };
  }
  if (sent.limitName === 'max_tokens' && /\buse\W+max_completion_tokens/i.test(refusal)) {
    return { limitName: 'max_completion_tokens' };
  }
  if (sent.streams && /\bstream(ing)?\b/i.test(refusal)) return { streams: false };
  return undefined;
}
