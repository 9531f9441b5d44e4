import { z } from 'zod';
import { demand, followedReasoning, parsed, piecesOf, sendEvent, toolSchema } from './shared.js';

const call = z.strictObject({
  id: z.string().min(1),
  type: z.literal('function'),
  function: z.strictObject({ name: z.string().min(1), arguments: z.string() }),
});
const message = z.discriminatedUnion('role', [
  z.strictObject({ role: z.literal('user'), content: z.string() }),
  z.strictObject({
    role: z.literal('assistant'),
    content: z.string().nullable(),
    reasoning_content: z.string().optional(),
    tool_calls: z.array(call).min(1).optional(),
  }),
  z.strictObject({ role: z.literal('tool'), tool_call_id: z.string(), content: z.string() }),
]);
const tool = z.strictObject({
  type: z.literal('function'),
  function: z.strictObject({ name: z.string(), description: z.string(), parameters: toolSchema }),
});
const request = z.strictObject({
  model: z.string(),
  messages: z.array(message).min(1),
  tools: z.array(tool).min(1).optional(),
  tool_choice: z.enum(['auto', 'none']).optional(),
  temperature: z.number().optional(),
  top_p: z.number().optional(),
  reasoning_effort: z.string().optional(),
  max_tokens: z.int().optional(),
  max_completion_tokens: z.int().optional(),
  service_tier: z.string().optional(),
  stream: z.boolean().optional(),
  stream_options: z.strictObject({ include_usage: z.boolean() }).optional(),
});

export function read({ body }) {
  const { messages, tools = [], tool_choice } = parsed(request, body);
  demand(tools.length > 0 || !tool_choice, 'tool_choice needs tools.');
  return {
    messages: messages.map(plain),
    tools: tools.map((tool) => tool.function.name),
    mayCallTools: tools.length > 0 && tool_choice !== 'none',
  };
}

function plain({ role, content, tool_call_id, tool_calls = [], reasoning_content }) {
  if (role === 'user') return { role, text: content };
  if (role === 'tool') return { role, callId: tool_call_id, text: content };
  demand(content || tool_calls.length > 0, 'An assistant message needs content or calls.');
  // As DeepSeek does.
  demand(reasoning_content || !tool_calls.some(({ id }) => followedReasoning(id)), 'reasoning_content must come back.');
  const calls = tool_calls.map((call) => ({ id: call.id, ...call.function }));
  return { role, text: content ?? '', calls, reasoning: reasoning_content };
}

export function sendDelta(response, delta, finishReason = null) {
  const choices = [{ index: 0, delta, finish_reason: finishReason }];
  sendEvent(response, { object: 'chat.completion.chunk', choices });
}

export function write(response, body, { text, reasoning, calls, cut, inputTokens, outputTokens }) {
  const usage = { prompt_tokens: inputTokens, completion_tokens: outputTokens };
  const finish = cut ? 'length' : calls.length > 0 ? 'tool_calls' : 'stop';
  if (!body.stream) {
    const tool_calls = calls.map(({ id, ...call }) => ({ id, type: 'function', function: call }));
    const message = { role: 'assistant', content: text || null, reasoning_content: reasoning, tool_calls };
    return response.end(JSON.stringify({ choices: [{ index: 0, message, finish_reason: finish }], usage }));
  }
  sendDelta(response, { role: 'assistant', content: '' });
  for (const piece of piecesOf(reasoning)) sendDelta(response, { reasoning_content: piece });
  for (const content of piecesOf(text)) sendDelta(response, { content });
  for (const [index, { id, name, arguments: all }] of calls.entries()) {
    sendDelta(response, { tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] });
    for (const piece of piecesOf(all)) sendDelta(response, { tool_calls: [{ index, function: { arguments: piece } }] });
  }
  sendDelta(response, {}, finish);
  if (body.stream_options?.include_usage) sendEvent(response, { choices: [], usage });
  sendEvent(response, '[DONE]');
  response.end();
}
