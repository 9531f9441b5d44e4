import { z } from 'zod';
import {
  demand,
  followedReasoning,
  jsonObject,
  parsed,
  piecesOf,
  seal,
  sendEvent,
  tokensIn,
  toolSchema,
} from './shared.js';

const cache_control = z.strictObject({ type: z.literal('ephemeral') }).optional();
const id = z.string().regex(/^[\w-]+$/);
const text = z.strictObject({ type: z.literal('text'), text: z.string().regex(/\S/), cache_control });
const thinking = z.strictObject({ type: z.literal('thinking'), thinking: z.string(), signature: z.string() });
const toolUse = z.strictObject({ type: z.literal('tool_use'), id, name: z.string().min(1), input: jsonObject });
const toolResult = z.strictObject({
  type: z.literal('tool_result'),
  tool_use_id: id,
  content: z.string(),
  is_error: z.boolean().optional(),
  cache_control,
});
const message = z.discriminatedUnion('role', [
  z.strictObject({ role: z.literal('user'), content: z.array(z.union([text, toolResult])).min(1) }),
  z.strictObject({ role: z.literal('assistant'), content: z.array(z.union([text, thinking, toolUse])).min(1) }),
]);
const request = z.strictObject({
  model: z.string(),
  max_tokens: z.int().min(1),
  messages: z.array(message).min(1),
  tools: z.array(z.strictObject({ name: z.string(), description: z.string(), input_schema: toolSchema })).optional(),
  tool_choice: z.strictObject({ type: z.enum(['auto', 'none']) }).optional(),
  thinking: z.looseObject({ type: z.enum(['adaptive', 'enabled', 'disabled']) }).optional(),
  output_config: z.strictObject({ effort: z.enum(['low', 'medium', 'high', 'xhigh', 'max']) }).optional(),
  service_tier: z.string().optional(),
  stream: z.boolean().optional(),
});

export function read({ body, headers }) {
  demand(headers['anthropic-version'], 'The header anthropic-version is missing.');
  const { messages, tools = [], tool_choice } = parsed(request, body);
  const blocks = messages.flatMap(({ content }) => content);
  demand(blocks.filter((block) => block.cache_control).length <= 4, 'There are more than 4 cache points.');
  demand(tools.length > 0 || !blocks.some(({ type }) => type === 'tool_use'), 'Past calls need the tools.');
  demand(!messages.some(({ role }, index) => role === messages[index - 1]?.role), 'Roles must alternate.');
  return {
    messages: messages.flatMap(({ role, content }) => (role === 'user' ? fromUser(content) : fromAssistant(content))),
    tools: tools.map(({ name }) => name),
    mayCallTools: tools.length > 0 && tool_choice?.type !== 'none',
  };
}

function fromUser(blocks) {
  const messages = [];
  for (const { type, text, tool_use_id, content } of blocks) {
    if (type === 'tool_result') messages.push({ role: 'tool', callId: tool_use_id, text: content });
    else if (messages.at(-1)?.role === 'user') messages.at(-1).text += text;
    else messages.push({ role: 'user', text });
  }
  return messages;
}

function fromAssistant(blocks) {
  const uses = blocks.filter(({ type }) => type === 'tool_use');
  const { thinking, signature } = blocks[0];
  demand(
    thinking !== undefined || !uses.some(({ id }) => followedReasoning(id)),
    'The turn must start with its thinking.',
  );
  demand(thinking === undefined || signature === seal(thinking), 'A thinking block was modified.');
  const calls = uses.map(({ id, name, input }) => ({ id, name, arguments: JSON.stringify(input) }));
  return { role: 'assistant', text: blocks.map(({ text = '' }) => text).join(''), calls, reasoning: thinking };
}

/** It reads the longest start of the request that an earlier one marked, and writes from there to its own last mark. */
function cacheUsage({ tools, messages }, cache, inputTokens) {
  const blocks = messages.flatMap(({ content }) => content);
  let [prefix, said, read, marked] = [JSON.stringify(tools ?? []), '', 0, 0];
  for (const { cache_control, ...block } of blocks.slice(0, blocks.findLastIndex((block) => block.cache_control) + 1)) {
    prefix = seal(prefix + JSON.stringify(block));
    said += block.text ?? block.content ?? (block.input ? JSON.stringify(block.input) : '');
    marked = tokensIn(said);
    if (cache.has(prefix)) read = marked;
    if (cache_control) cache.add(prefix);
  }
  return {
    input_tokens: inputTokens - marked,
    cache_read_input_tokens: read,
    cache_creation_input_tokens: marked - read,
  };
}

export function write(response, body, { text, reasoning, calls, cut, inputTokens, outputTokens }, cache) {
  const usage = { ...cacheUsage(body, cache, inputTokens), output_tokens: outputTokens };
  const stop_reason = cut ? 'max_tokens' : calls.length > 0 ? 'tool_use' : 'end_turn';
  const message = { type: 'message', role: 'assistant' };
  if (!body.stream) {
    const content = [
      reasoning && { type: 'thinking', thinking: reasoning, signature: seal(reasoning) },
      text && { type: 'text', text },
      ...calls.map(({ id, name, arguments: json }) => ({ type: 'tool_use', id, name, input: JSON.parse(json) })),
    ].filter(Boolean);
    return response.end(JSON.stringify({ ...message, content, stop_reason, usage }));
  }
  const send = (type, fields) => sendEvent(response, { type, ...fields }, type);
  let index = 0;
  function sendBlock(content_block, deltas) {
    send('content_block_start', { index, content_block });
    for (const delta of deltas) send('content_block_delta', { index, delta });
    send('content_block_stop', { index: index++ });
  }
  const deltasOf = (type, field, all) => piecesOf(all).map((piece) => ({ type, [field]: piece }));
  send('message_start', {
    message: { ...message, content: [], stop_reason: null, usage: { ...usage, output_tokens: 1 } },
  });
  send('ping');
  if (reasoning) {
    const signature = { type: 'signature_delta', signature: seal(reasoning) };
    sendBlock({ type: 'thinking', thinking: '', signature: '' }, [
      ...deltasOf('thinking_delta', 'thinking', reasoning),
      signature,
    ]);
  }
  if (text) sendBlock({ type: 'text', text: '' }, deltasOf('text_delta', 'text', text));
  for (const { id, name, arguments: json } of calls) {
    sendBlock({ type: 'tool_use', id, name, input: {} }, deltasOf('input_json_delta', 'partial_json', json));
  }
  send('message_delta', { delta: { stop_reason }, usage: { input_tokens: null, output_tokens: outputTokens } });
  send('message_stop');
  response.end();
}
