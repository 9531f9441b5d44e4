import { apiOf, maxTokensOf } from './apis.ts';
import type { ModelProposerConfig } from './kind.ts';
import type { Usage } from '../proposer.ts';

const charactersPerToken = 4;
const typicalOutputTokens = 1500;
/** Room for what a server's chat template puts around the prompt. */
const templateTokens = 1000;
const defaultReplyCapBytes = 128_000;
/** Twice the usual, so that only a server which ignores `maxTokens` is ever cut off. */
const capBytesPerToken = 8;

export function usdOf(config: ModelProposerConfig, usage: Usage): number {
  const prices = config.usdPerMillionTokens ?? { input: 0, output: 0 };
  const { input, output, cachedInput = input, cacheWrite = input * apiOf(config).cacheWriteFactor } = prices;
  const { inputTokens, outputTokens, cachedInputTokens: read = 0, cacheWriteTokens: written = 0, usd } = usage;
  const inputCost = (inputTokens - read - written) * input + read * cachedInput + written * cacheWrite;
  return usd ?? (inputCost + outputTokens * output) / 1e6;
}

/** The most that one request can cost, since no token is shorter than a byte. */
export function worstCaseUsd(config: ModelProposerConfig, prompt: string): number {
  const inputTokens = Buffer.byteLength(prompt) + templateTokens;
  const usage = { inputTokens, outputTokens: maxTokensOf(config) ?? defaultReplyCapBytes };
  const waysToBill = [{}, { cachedInputTokens: inputTokens }, { cacheWriteTokens: inputTokens }];
  return Math.max(...waysToBill.map((way) => usdOf(config, { ...usage, ...way })));
}

/** A guess for dry runs, with no reasoning tokens. */
export function typicalUsage(prompt: string): Usage {
  return { inputTokens: estimateTokens(prompt.length), outputTokens: typicalOutputTokens };
}

export function estimateTokens(characters: number): number {
  return Math.ceil(characters / charactersPerToken);
}

/** How much of a reply is read, its visible reasoning included, before ccforge hangs up. */
export function replyCapBytes(config: ModelProposerConfig): number {
  const maxTokens = maxTokensOf(config);
  return maxTokens === undefined ? defaultReplyCapBytes : maxTokens * capBytesPerToken;
}
