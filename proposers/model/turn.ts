import { answerIn } from '../answer.ts';
import { ProposerFault, type Usage } from '../proposer.ts';
import { apiOf, endpointOf, maxTokensOf } from './apis.ts';
import { type AssistantMessage, type Conversation, visibleText } from './conversation.ts';
import { replyCapBytes, usdOf } from './cost.ts';
import { fallbackFor, type Dialect, knowledgeOf } from './dialect.ts';
import { withExtraBody } from './extra-body.ts';
import { type Diagnosis, diagnoseConnection, diagnoseRefusal, type Refusal, refusalIn } from './faults.ts';
import { cutReasonOf, isWhole } from './finish-reason.ts';
import { missingKey, readKey, scrubMessage } from './key.ts';
import type { ModelProposerConfig } from './kind.ts';
import { messageOf } from './message.ts';
import { BadReply, readReply, type Reply } from './read-reply.ts';
import { send } from './send.ts';
import { reportsUsage, usageOf, wasTruncated } from './usage.ts';
import type { Decoder, WireFormat } from './wire/format.ts';

export interface TurnRequest extends Conversation {
  /** The same when the turn is asked for again. */
  seed: number;
  signal: AbortSignal;
}

export interface Turn {
  /** That of a cut turn has no calls, since the last may be half written. The conversation can go on after it. */
  message: AssistantMessage;
  cut: boolean;
  /** Why, as a sentence. */
  cutReason?: string;
  usage: Usage;
  /** What the server says that it cost, or else the usage at the campaign's prices. */
  usd: number;
}

/** How long a server may send no text. Keep-alives do not count: a stuck gateway sends them for ever. */
export interface Timeouts {
  firstTextMs: number;
  nextTextMs: number;
  /** For the usage figures, after the reply's end. */
  usageMs: number;
}

const defaultTimeouts: Timeouts = { firstTextMs: 900_000, nextTextMs: 120_000, usageMs: 10_000 };
const maxQuoteLength = 300;

/** Asks a model for its next turn, in one request. It throws a `ProposerFault`: retrying is the caller's job. */
export async function takeTurn(
  config: ModelProposerConfig,
  given: TurnRequest,
  timeouts: Timeouts = defaultTimeouts,
): Promise<Turn> {
  const request = { ...given, tools: given.tools?.length ? given.tools : undefined };
  const format = await apiOf(config).load();
  request.signal.throwIfAborted();
  const keyProblem = missingKey(config);
  if (keyProblem) throw new ProposerFault(keyProblem, { heals: false });
  const key = readKey(config);
  const prompt = visibleText(request);
  const reply: Reply = { text: '', bytes: 0, finishReason: '' };
  const decoder = format.decoder(config);
  const failure = await ask({ config, key, format, decoder, reply }, request, timeouts);
  const { calls, reasoning } = decoder.result();
  const hasCalls = request.tools !== undefined && calls.length > 0;
  const diagnosis = failure ?? examine(config, prompt, reply, hasCalls);
  const usage = usageOf(reply, prompt, maxTokensOf(config));
  if (diagnosis) {
    request.signal.throwIfAborted();
    throw faultOf({ ...diagnosis, usage: reportsUsage(reply) ? usage : undefined }, config, key);
  }
  const cut = !isWhole(reply.finishReason, hasCalls);
  const hasAnswer = hasCalls || answerIn(reply.text) !== '';
  const said = { text: reply.text, calls: hasCalls && !cut ? calls : [], reasoning: cut ? [] : reasoning };
  return {
    message: messageOf(said, config.api ?? 'chat', request.messages, key),
    cut,
    cutReason: cut ? cutReasonOf(scrubMessage(reply.finishReason, key), hasAnswer) : undefined,
    usage,
    usd: usdOf(config, usage),
  };
}

interface Exchange {
  config: ModelProposerConfig;
  key: string | undefined;
  format: WireFormat;
  decoder: Decoder;
  reply: Reply;
}

/** Reads the server's answer into `reply`, and says what went wrong, if anything did. */
async function ask(
  { config, key, format, decoder, reply }: Exchange,
  request: TurnRequest,
  timeouts: Timeouts,
): Promise<Diagnosis | undefined> {
  const { seed, signal, tools } = request;
  // Many servers hold a call back until it is whole, and a model may reason unseen between its text and its calls.
  const nextTextMs = tools ? timeouts.firstTextMs : timeouts.nextTextMs;
  const { dialect } = knowledgeOf(config);
  const hangUp = new AbortController();
  const abort = (): void => hangUp.abort();
  let waitMs = timeouts.firstTextMs;
  let timer = setTimeout(abort, waitMs);
  let response: Response | undefined;
  signal.addEventListener('abort', abort);
  try {
    const body = withExtraBody(format.body(config, request, dialect), config.extraBody);
    response = await send({ config, format, key, body, seed, signal: hangUp.signal });
    await readReply(response, decoder, reply, replyCapBytes(config), () => {
      clearTimeout(timer);
      timer = setTimeout(abort, (waitMs = reply.finishReason ? timeouts.usageMs : nextTextMs));
    });
    return undefined;
  } catch (error) {
    if (error instanceof ProposerFault) throw error;
    if (error instanceof BadReply) return error.diagnosis;
    const refusal = refusalIn(error);
    if (refusal) return answerRefusal(refusal, config, dialect, tools !== undefined);
    if (!hangUp.signal.aborted) return diagnoseConnection(error, response !== undefined);
    return { problem: `stalled: it sent no text for ${waitMs / 1000} s`, heals: true, billed: true };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', abort);
  }
}

function answerRefusal(refusal: Refusal, config: ModelProposerConfig, sent: Dialect, hadTools: boolean): Diagnosis {
  const diagnosis = diagnoseRefusal(refusal, config);
  const change = [400, 422, 501].includes(refusal.status ?? 0) ? fallbackFor(sent, refusal.body, hadTools) : undefined;
  if (!change || diagnosis.promptFlagged) return diagnosis;
  const knowledge = knowledgeOf(config);
  knowledge.dialect = { ...knowledge.dialect, ...change };
  return { ...diagnosis, problem: 'refuses an option that the next request does without', heals: true };
}

/** What is wrong with a reply that came to its end, if anything is. */
function examine(config: ModelProposerConfig, prompt: string, reply: Reply, hasCalls: boolean): Diagnosis | undefined {
  const knowledge = knowledgeOf(config);
  if (reply.usage && wasTruncated(reply.usage, prompt, knowledge.mostInputTokens)) {
    const problem =
      `read only ${reply.usage.prompt_tokens} tokens of a prompt of ${prompt.length} characters. ` +
      'Raise its context length to 32768 or more (for Ollama, with OLLAMA_CONTEXT_LENGTH)';
    return { problem, heals: false, billed: true };
  }
  knowledge.mostInputTokens = Math.max(knowledge.mostInputTokens, reply.usage?.prompt_tokens ?? 0);
  const empty = !hasCalls && isWhole(reply.finishReason) && reply.text.trim() === '';
  const problem =
    reply.bytes > Buffer.byteLength(reply.text) ? 'sent an empty reply after its reasoning' : 'sent an empty reply';
  return empty ? { problem, heals: true, billed: true, deadEnd: true } : undefined;
}

/** It carries no `cause`, which might hold the key. */
function faultOf(diagnosis: Diagnosis, config: ModelProposerConfig, key: string | undefined): ProposerFault {
  const { problem, quote, ...details } = diagnosis;
  const said = quote ? ` (${scrubMessage(quote, key).slice(0, maxQuoteLength)})` : '';
  const message = `${config.model} at ${endpointOf(config).host} ${problem}${said}.`;
  return new ProposerFault(message.replace(/[\s\p{Cc}\p{Cf}]+/gu, ' '), details);
}
