import { createHash } from 'node:crypto';
import { z } from 'zod';

const chunkCharacters = 400;

export const tokensIn = (text) => Math.ceil(text.length / 4);

export const piecesOf = (text = '') => text.match(new RegExp(`[^]{1,${chunkCharacters}}`, 'gu')) ?? [];

/** Stands for a provider's signature on reasoning. It follows from the text, so a restarted server accepts it. */
export const seal = (text) => createHash('sha256').update(text).digest('base64');

/** The id of a call shows whether reasoning came with it, which must then come back too. */
export const followedReasoning = (callId) => callId.endsWith('_reasoned');

export const jsonObject = z.record(z.string(), z.unknown());
export const toolSchema = z.looseObject({ type: z.literal('object') });

/** Makes the server answer 400. */
export class InvalidRequest extends Error {}

export function demand(condition, complaint) {
  if (!condition) throw new InvalidRequest(complaint);
}

export function parsed(schema, body) {
  const { data, error } = schema.safeParse(body);
  demand(data, error && z.prettifyError(error));
  return data;
}

/** Writes one server-sent event, and the stream's headers if it is the first. */
export function sendEvent(response, data, name = undefined) {
  if (!response.headersSent) response.writeHead(200, { 'content-type': 'text/event-stream' });
  const json = typeof data === 'string' ? data : JSON.stringify(data);
  response.write(`${name ? `event: ${name}\n` : ''}data: ${json}\n\n`);
}
