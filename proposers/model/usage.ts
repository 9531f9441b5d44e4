import type { Usage } from '../proposer.ts';
import type { ReportedUsage } from './wire/reported-usage.ts';
import { estimateTokens } from './cost.ts';
import type { Reply } from './read-reply.ts';

/** Tokenizers get no more than this out of C, so a lower count means that text is missing from it. */
const mostCharactersPerToken = 5;
const contextSlackTokens = 16;
const ticksPerUsd = 1e10;

/** The server's counts, or estimates from the lengths where it gave none. */
export function usageOf({ usage, bytes }: Reply, prompt: string, maxTokens: number = Infinity): Usage {
  // Some servers count reasoning only in the total.
  const beyondPrompt = usage?.prompt_tokens ? usage.total_tokens - inputTokens(usage) : 0;
  const outputTokens = Math.max(usage?.completion_tokens ?? 0, beyondPrompt);
  return {
    inputTokens: (usage && inputTokens(usage)) || estimateTokens(prompt.length),
    outputTokens: outputTokens || Math.min(estimateTokens(bytes), maxTokens),
    cachedInputTokens: (usage && tokensReadFromCache(usage)) || undefined,
    cacheWriteTokens: (usage && tokensWrittenToCache(usage)) || undefined,
    usd: usage && statedUsd(usage),
  };
}

/** Whether the server has said anything of what the request used. Some fill every field with zero. */
export function reportsUsage({ usage }: Reply): boolean {
  return usage !== undefined && inputTokens(usage) + usage.completion_tokens + (statedUsd(usage) ?? 0) > 0;
}

function statedUsd({ cost, cost_in_usd_ticks: ticks, is_byok, cost_details }: ReportedUsage): number | undefined {
  if (!is_byok) return cost ?? (ticks ? ticks / ticksPerUsd : undefined);
  // With the user's own key at the provider behind it, OpenRouter's `cost` is only its fee.
  return cost_details && cost_details.upstream_inference_cost + (cost ?? 0);
}

/**
 * Whether the server cut the prompt to fit its context. A low count alone does not show it, since some servers leave
 * cached tokens out without a word. A cut prompt's count also lands on a context size that the server never exceeds.
 */
export function wasTruncated(usage: ReportedUsage, prompt: string, mostInputTokens: number): boolean {
  const counted = usage.prompt_tokens;
  const contextSize = Math.max(1024, Math.round(counted / 2048) * 2048);
  const landsOnSize = [1024, contextSize].some((size) => Math.abs(counted - size) <= contextSlackTokens);
  const tooFew = counted + cachedTokens(usage) < prompt.length / mostCharactersPerToken;
  return tooFew && landsOnSize && mostInputTokens <= counted + 2 * contextSlackTokens;
}

/** Under the names of OpenAI, Anthropic, DeepSeek and Moonshot. */
function tokensReadFromCache(usage: ReportedUsage): number {
  const { prompt_tokens_details, cache_read_input_tokens, prompt_cache_hit_tokens, cached_tokens } = usage;
  return Math.max(
    prompt_tokens_details?.cached_tokens ?? 0,
    cache_read_input_tokens,
    prompt_cache_hit_tokens,
    cached_tokens,
  );
}

function tokensWrittenToCache(usage: ReportedUsage): number {
  return Math.max(usage.prompt_tokens_details?.cache_write_tokens ?? 0, usage.cache_creation_input_tokens);
}

function cachedTokens(usage: ReportedUsage): number {
  return tokensReadFromCache(usage) + tokensWrittenToCache(usage);
}

/** A count below the cached tokens cannot include them. */
function inputTokens(usage: ReportedUsage): number {
  const cached = cachedTokens(usage);
  return usage.prompt_tokens < cached ? usage.prompt_tokens + cached : usage.prompt_tokens;
}
