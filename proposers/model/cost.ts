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
  const { input, output, cachedInput = input } = config.usdPerMillionTokens ?? { input: 0, output: 0 };
  const { inputTokens, outputTokens, cachedInputTokens: cached = 0, usd } = usage;
  return usd ?? ((inputTokens - cached) * input + cached * cachedInput + outputTokens * output) / 1e6;
}

/** The most that one request can cost, since no token is shorter than a byte. */
export function worstCaseUsd(config: ModelProposerConfig, prompt: string): number {
  const inputTokens = Buffer.byteLength(prompt) + templateTokens;
  const usage = { inputTokens, outputTokens: config.maxTokens ?? defaultReplyCapBytes };
  return Math.max(usdOf(config, usage), usdOf(config, { ...usage, cachedInputTokens: inputTokens }));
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
  return config.maxTokens === undefined ? defaultReplyCapBytes : config.maxTokens * capBytesPerToken;
}
