/**
 * OpenAI's `stop` is also what Gemini, DeepSeek, vLLM, llama.cpp and Ollama send. Gateways pass on Anthropic's `end_turn`
 * and `stop_sequence`, Together's `eos`, Text Generation Inference's `eos_token` and Cohere's `COMPLETE`.
 */
const whole = /^(stop|end_turn|stop_sequence|eos|eos_token|completed?)$/i;
const forCalls = /^(tool_calls|tool_use|function_call)$/i;
const atLimit = /^(length|max_tokens|max_output_tokens|model_length)$/i;
const maxShownLength = 60;

/** Providers keep adding ways to break off, so a reason that is not known to mean "whole" does not. */
export const isWhole = (finishReason: string, hasCalls = false): boolean =>
  whole.test(finishReason) || (hasCalls && forCalls.test(finishReason));

/** Why a reply is not whole, and what to do about it. */
export function cutReasonOf(finishReason: string, hasText: boolean): string {
  if (!atLimit.test(finishReason)) {
    const shown = finishReason.replace(/[^ -~]/g, ' ').slice(0, maxShownLength);
    return `The server cut the reply off, with the finish reason "${shown}".`;
  }
  return hasText
    ? 'The reply was cut off at its limit of length, which maxTokens sets.'
    : 'The model used all its tokens on reasoning, and gave no answer. Raise maxTokens.';
}
