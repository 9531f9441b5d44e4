import { endpointOf, isHome } from './apis.ts';
import type { ModelProposerConfig } from './kind.ts';

/** How a server wants the parameters that ccforge chose. The user's own are never changed or dropped. */
export interface Dialect {
  streams: boolean;
  streamsUsage: boolean;
  limitName: 'max_tokens' | 'max_completion_tokens';
  marksCache: boolean;
  /** It takes back the reasoning of earlier turns. */
  returnsReasoning: boolean;
}

/** What a server's answers have shown so far. */
export interface ServerKnowledge {
  dialect: Dialect;
  mostInputTokens: number;
}

// Kept for the process, since a proposer may be made anew for each request.
const known = new Map<string, ServerKnowledge>();
/** OpenAI takes cache points from gpt-5.6 on. Its earlier models find shared starts by themselves. */
const takesCachePoints = /^gpt-(5\.([6-9]|\d\d)|[6-9])/;

export function knowledgeOf(config: ModelProposerConfig): ServerKnowledge {
  const id = `${endpointOf(config).href} ${config.model}`;
  const dialect: Dialect = {
    streams: true,
    streamsUsage: true,
    limitName: isHome(config) ? 'max_completion_tokens' : 'max_tokens',
    marksCache: config.api === 'messages' || (isHome(config) && takesCachePoints.test(config.model)),
    returnsReasoning: true,
  };
  const knowledge = known.get(id) ?? { dialect, mostInputTokens: 0 };
  known.set(id, knowledge);
  return knowledge;
}

const reasoningField = /\b(reasoning(_content|_details)?|extra_content|encrypted.content)\b(?!\.effort)/i;
const unwanted = /unsupported|not (supported|permitted|allowed)|unknown|unrecogni[sz]ed/i;

/** The change that would satisfy a server which refused a request in this dialect, if there is one. */
export function fallbackFor(sent: Dialect, refusal: string, hadTools: boolean): Partial<Dialect> | undefined {
  if (sent.streams && sent.streamsUsage && /stream_options|include_usage/.test(refusal)) {
    return { streamsUsage: false };
  }
  if (sent.limitName === 'max_tokens' && /\buse\W+max_completion_tokens/i.test(refusal)) {
    return { limitName: 'max_completion_tokens' };
  }
  if (sent.marksCache && /cache_control|prompt_cache_breakpoint/.test(refusal)) return { marksCache: false };
  if (sent.returnsReasoning && hadTools && reasoningField.test(refusal) && unwanted.test(refusal)) {
    return { returnsReasoning: false };
  }
  if (sent.streams && /\bstream(ing)?\b/i.test(refusal)) return { streams: false };
  return undefined;
}
