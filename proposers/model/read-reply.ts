import { createParser } from 'eventsource-parser';
import { errorMessageIn, ErrorInBody } from './error-body.ts';
import type { Diagnosis } from './faults.ts';
import { isWhole } from './finish-reason.ts';
import type { Decoder } from './wire/format.ts';
import type { ReportedUsage } from './wire/reported-usage.ts';

export interface Reply {
  text: string;
  /** Of the text, the reasoning and the calls together. */
  bytes: number;
  /** Empty until the reply has ended. */
  finishReason: string;
  usage?: ReportedUsage;
}

export class BadReply extends Error {
  constructor(readonly diagnosis: Diagnosis) {
    super(diagnosis.problem);
  }
}

const maxBytesWithoutText = 8 * 2 ** 20;
const billedFault = (problem: string, quote?: string): BadReply =>
  new BadReply({ problem, quote, heals: true, billed: true });

/**
 * Reads a stream or a plain completion into `reply`, which keeps what came before any fault. It hangs up after `capBytes`
 * of text and reasoning.
 */
export async function readReply(
  response: Response,
  decoder: Decoder,
  reply: Reply,
  capBytes: number,
  onProgress: () => void,
): Promise<void> {
  let bytesWithoutText = 0;
  let over = false;
  let isStream = false;
  let plainBody = '';

  function take(json: string): void {
    const chunk = decoder.take(json);
    if (!chunk) throw billedFault('sent something other than a completion', errorMessageIn(json));
    reply.usage = chunk.usage ?? reply.usage;
    if (chunk.error !== undefined) throw new ErrorInBody(chunk.error, reply.bytes > 0);
    const { text = '', otherBytes = 0, finishReason = '' } = chunk;
    const bytes = Buffer.byteLength(text) + otherBytes;
    const finishes = finishReason !== '' && reply.finishReason === '';
    reply.text += text;
    reply.bytes += bytes;
    if (finishes || (finishReason !== '' && isWhole(reply.finishReason))) reply.finishReason = finishReason;
    if (chunk.last) end('stop');
    if (bytes > 0) bytesWithoutText = 0;
    if (bytes > 0 || finishes) onProgress();
    if (reply.bytes <= capBytes) return;
    reply.text = reply.text.slice(0, capBytes);
    reply.finishReason = 'length';
    over = true;
  }

  const events = createParser({
    onEvent({ event, data }) {
      isStream = true;
      if (over || event === 'ping' || data.trim() === '') return;
      if (event === 'error') {
        reply.usage = decoder.take(data)?.usage ?? reply.usage;
        throw new ErrorInBody(data, reply.bytes > 0);
      }
      if (data.startsWith('[DONE]')) return end('stop');
      take(data);
    },
  });

  function end(reason: string): void {
    reply.finishReason ||= reason;
    over = true;
  }

  try {
    const utf8 = new TextDecoder();
    for await (const received of response.body ?? []) {
      bytesWithoutText += received.length;
      const text = utf8.decode(received, { stream: true });
      events.feed(text);
      if (!isStream) plainBody += text;
      if (over) return;
      if (bytesWithoutText > maxBytesWithoutText) throw billedFault('sends data without end, and no reply');
    }
    // The last event may lack its blank line.
    events.feed('\n\n');
  } catch (error) {
    // Only the usage figures follow a finished reply, which is paid for and worth more than they are.
    if (reply.finishReason === '') throw error;
  }
  if (!isStream && !/^\s*(:|$)/.test(plainBody)) {
    if (/^\s*</.test(plainBody)) {
      const problem = 'sent a web page, not a completion. If that goes on, check baseUrl';
      throw new BadReply({ problem, quote: errorMessageIn(plainBody), heals: true });
    }
    take(plainBody);
    end('stop');
  }
  if (reply.finishReason === '') throw billedFault('ended its stream before the end of the reply');
}
