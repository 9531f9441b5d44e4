import type { ApiName } from './apis.ts';
import type { AssistantMessage, Message, ToolCall } from './conversation.ts';
import { scrubReply } from './key.ts';

/** What a model said, made fit to store and to send back: without the key, and with an id of its own for each call. */
export function messageOf(
  said: { text: string; calls: ToolCall[]; reasoning: unknown[] },
  api: ApiName,
  earlier: Message[],
  key: string | undefined,
): AssistantMessage {
  const taken = new Set(earlier.flatMap((one) => (one.role === 'assistant' ? one.calls.map(({ id }) => id) : [])));
  const calls = said.calls.map((call, index) => {
    const id = call.id === '' || taken.has(call.id) ? `call_${earlier.length}_${index}` : call.id;
    taken.add(id);
    // The APIs refuse a past call that has no name.
    return { id, name: call.name || 'unnamed', arguments: call.arguments };
  });
  const reasoning = said.reasoning.length > 0 ? { api, items: said.reasoning } : undefined;
  const json = JSON.stringify({ role: 'assistant', text: said.text, calls, reasoning });
  return JSON.parse(json, (_name, value: unknown) => (typeof value === 'string' ? scrubReply(value, key) : value));
}
