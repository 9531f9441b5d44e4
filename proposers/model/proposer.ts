import type { ModelProposerConfig } from './kind.ts';
import { answerIn } from '../answer.ts';
import { type Proposal, type ProposalRequest, ProposerFault } from '../proposer.ts';
import { replyCapBytes } from './cost.ts';
import { fallbackFor, type Dialect, knowledgeOf, requestBody } from './dialect.ts';
import { type Diagnosis, diagnoseConnection, diagnoseRefusal, type Refusal, refusalIn } from './faults.ts';
import { cutReasonOf, isWhole } from './finish-reason.ts';
import { baseUrlOf, missingKey, readKey, scrubMessage, scrubReply } from './key.ts';
import { BadReply, readReply, type Reply } from './read-reply.ts';
import { send } from './send.ts';
import { reportsUsage, usageOf, wasTruncated } from './usage.ts';

/** How long a server may send no text. Keep-alives do not count: a stuck gateway sends them for ever. */
export interface Timeouts {
  firstTextMs: number;
  nextTextMs: number;
  /** For the usage figures, after the reply's end. */
  usageMs: number;
}

export type ModelRequest = Pick<ProposalRequest, 'prompt' | 'seed' | 'signal'>;

const defaultTimeouts: Timeouts = { firstTextMs: 900_000, nextTextMs: 120_000, usageMs: 10_000 };
const maxQuoteLength = 300;

/** A model on an OpenAI-compatible server. Each call makes one request: retrying is the caller's job. */
export function modelProposer(
  config: ModelProposerConfig,
  timeouts: Timeouts = defaultTimeouts,
): { propose(request: ModelRequest): Promise<Proposal> } {
  return {
    async propose(request) {
      request.signal.throwIfAborted();
      const keyProblem = missingKey(config);
      if (keyProblem) throw new ProposerFault(keyProblem, { heals: false });
      const key = readKey(config);
      const reply: Reply = { text: '', bytes: 0, finishReason: '' };
      const diagnosis = (await ask(config, key, request, timeouts, reply)) ?? examine(config, request.prompt, reply);
      const usage = usageOf(reply, request.prompt, config.maxTokens);
      if (diagnosis) {
        request.signal.throwIfAborted();
        throw faultOf({ ...diagnosis, usage: reportsUsage(reply) ? usage : undefined }, config, key);
      }
      const cut = !isWhole(reply.finishReason);
      const cutReason = cut
        ? cutReasonOf(scrubMessage(reply.finishReason, key), answerIn(reply.text) !== '')
        : undefined;
      return { text: scrubReply(reply.text, key), cut, cutReason, usage };
    },
  };
}

/** Reads the server's answer into `reply`, and says what went wrong, if anything did. */
async function ask(
  config: ModelProposerConfig,
  key: string | undefined,
  { prompt, seed, signal }: ModelRequest,
  timeouts: Timeouts,
  reply: Reply,
): Promise<Diagnosis | undefined> {
  const { dialect } = knowledgeOf(config);
  const hangUp = new AbortController();
  const abort = (): void => hangUp.abort();
  let waitMs = timeouts.firstTextMs;
  let timer = setTimeout(abort, waitMs);
  let response: Response | undefined;
  signal.addEventListener('abort', abort);
  try {
    const body = requestBody(config, prompt, dialect);
    response = await send({ baseUrl: baseUrlOf(config), key, body, seed, signal: hangUp.signal });
    await readReply(response, reply, replyCapBytes(config), () => {
      clearTimeout(timer);
      timer = setTimeout(abort, (waitMs = reply.finishReason ? timeouts.usageMs : timeouts.nextTextMs));
    });
    return undefined;
  } catch (error) {
    if (error instanceof ProposerFault) throw error;
    if (error instanceof BadReply) return error.diagnosis;
    const refusal = refusalIn(error);
    if (refusal) return answerRefusal(refusal, config, dialect);
    if (!hangUp.signal.aborted) return diagnoseConnection(error, response !== undefined);
    return { problem: `stalled: it sent no text for ${waitMs / 1000} s`, heals: true, billed: true };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
  }
}

function answerRefusal(refusal: Refusal, config: ModelProposerConfig, sent: Dialect): Diagnosis {
  const diagnosis = diagnoseRefusal(refusal, config);
  const change = [400, 422, 501].includes(refusal.status ?? 0) ? fallbackFor(sent, refusal.body) : undefined;
  if (!change || diagnosis.promptFlagged) return diagnosis;
  const knowledge = knowledgeOf(config);
  knowledge.dialect = { ...knowledge.dialect, ...change };
  return { ...diagnosis, problem: 'refuses an option that the next request does without', heals: true };
}

/** What is wrong with a reply that came to its end, if anything is. */
function examine(config: ModelProposerConfig, prompt: string, reply: Reply): Diagnosis | undefined {
  const knowledge = knowledgeOf(config);
  if (reply.usage && wasTruncated(reply.usage, prompt, knowledge.mostInputTokens)) {
    const problem =
      `read only ${reply.usage.prompt_tokens} tokens of a prompt of ${prompt.length} characters. ` +
      'Raise its context length to 32768 or more (for Ollama, with OLLAMA_CONTEXT_LENGTH)';
    return { problem, heals: false, billed: true };
  }
  knowledge.mostInputTokens = Math.max(knowledge.mostInputTokens, reply.usage?.prompt_tokens ?? 0);
  const empty = isWhole(reply.finishReason) && reply.text.trim() === '';
  const problem =
    reply.bytes > Buffer.byteLength(reply.text) ? 'sent an empty reply after its reasoning' : 'sent an empty reply';
  return empty ? { problem, heals: true, billed: true } : undefined;
}

/** It carries no `cause`, which might hold the key. */
function faultOf(diagnosis: Diagnosis, config: ModelProposerConfig, key: string | undefined): ProposerFault {
  const { problem, quote, ...details } = diagnosis;
  const said = quote ? ` (${scrubMessage(quote, key).slice(0, maxQuoteLength)})` : '';
  const message = `${config.model} at ${new URL(baseUrlOf(config)).host} ${problem}${said}.`;
  return new ProposerFault(message.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' '), details);
}
