import { z } from 'zod';
import { demand, followedReasoning, parsed, piecesOf, sendEvent, toolSchema } from './shared.js';

const item = z.union([
  z.strictObject({
    type: z.literal('message').default('message'),
    role: z.enum(['user', 'assistant']),
    content: z.string().min(1),
    phase: z.enum(['commentary', 'final_answer']).optional(),
  }),
  z.strictObject({
    type: z.literal('reasoning'),
    id: z.string(),
    summary: z.array(z.unknown()),
    encrypted_content: z.base64(),
  }),
  z.strictObject({
    type: z.literal('function_call'),
    call_id: z.string().min(1),
    name: z.string().min(1),
    arguments: z.string(),
  }),
  z.strictObject({ type: z.literal('function_call_output'), call_id: z.string(), output: z.string() }),
]);
const tool = z.strictObject({
  type: z.literal('function'),
  name: z.string(),
  description: z.string(),
  parameters: toolSchema,
  strict: z.boolean(),
});
const request = z.strictObject({
  model: z.string(),
  input: z.array(item).min(1),
  tools: z.array(tool).optional(),
  tool_choice: z.enum(['auto', 'none']).optional(),
  temperature: z.number().optional(),
  top_p: z.number().optional(),
  reasoning: z.strictObject({ effort: z.string().optional(), summary: z.string().optional() }).optional(),
  max_output_tokens: z.int().min(16).optional(),
  store: z.boolean().optional(),
  include: z.array(z.literal('reasoning.encrypted_content')).optional(),
  service_tier: z.string().optional(),
  stream: z.boolean().optional(),
});

export function read({ body }) {
  const { input, tools = [], tool_choice } = parsed(request, body);
  const messages = [];
  for (const item of input) {
    if (item.role === 'user') messages.push({ role: 'user', text: item.content });
    else if (item.type === 'function_call_output')
      messages.push({ role: 'tool', callId: item.call_id, text: item.output });
    else {
      if (messages.at(-1)?.role !== 'assistant') messages.push({ role: 'assistant', text: '', calls: [] });
      addTo(messages.at(-1), item);
    }
  }
  return { messages, tools: tools.map(({ name }) => name), mayCallTools: tools.length > 0 && tool_choice !== 'none' };
}

function addTo(turn, item) {
  if (item.type === 'reasoning') turn.reasoning = Buffer.from(item.encrypted_content, 'base64').toString();
  if (item.type === 'message') turn.text += item.content;
  if (item.type !== 'function_call') return;
  demand(turn.reasoning || !followedReasoning(item.call_id), 'A function call came without its reasoning item.');
  turn.calls.push({ id: item.call_id, name: item.name, arguments: item.arguments });
}

export function write(response, body, { text, reasoning, calls, cut, inputTokens, outputTokens }) {
  const encrypted_content = reasoning && body.include ? Buffer.from(reasoning).toString('base64') : null;
  const output = [
    reasoning && { type: 'reasoning', id: 'rs_1', summary: [], encrypted_content },
    text && {
      type: 'message',
      id: 'msg_1',
      role: 'assistant',
      content: [{ type: 'output_text', text, annotations: [] }],
    },
    ...calls.map(({ id, ...call }) => ({ type: 'function_call', id: `fc_${id}`, call_id: id, ...call })),
  ].filter(Boolean);
  const whole = {
    object: 'response',
    status: cut ? 'incomplete' : 'completed',
    incomplete_details: cut ? { reason: 'max_output_tokens' } : null,
    error: null,
    output,
    usage: { input_tokens: inputTokens, output_tokens: outputTokens, total_tokens: inputTokens + outputTokens },
  };
  if (!body.stream) return response.end(JSON.stringify(whole));
  const send = (type, fields) => sendEvent(response, { type: `response.${type}`, ...fields }, `response.${type}`);
  send('created', { response: { ...whole, status: 'in_progress', incomplete_details: null, output: [], usage: null } });
  for (const [output_index, item] of output.entries()) {
    send('output_item.added', { output_index, item: { type: item.type, id: item.id } });
    for (const delta of piecesOf(item.content?.[0].text)) send('output_text.delta', { output_index, delta });
    for (const delta of piecesOf(item.arguments)) send('function_call_arguments.delta', { output_index, delta });
    send('output_item.done', { output_index, item });
  }
  send(whole.status, { response: whole });
  response.end();
}
