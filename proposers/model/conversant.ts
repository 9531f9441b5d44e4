import type { Conversation as Stored } from '../../store/conversations.ts';
import type { Conversant, TakenTurn, TurnCall } from '../conversation/conversant.ts';
import { overTimeOf } from '../conversation/over-time.ts';
import { ProposerFault } from '../proposer.ts';
import {
  argumentsOf,
  type AssistantMessage,
  billableText,
  type Conversation,
  type Message,
  type Tool,
  type ToolCall,
} from './conversation.ts';
import type { ModelProposerConfig } from './kind.ts';
import { promptMessage } from './proposer.ts';
import { takeTurn } from './turn.ts';

const measureTool: Tool = {
  name: 'measure',
  description:
    'Compiles a patch to the parent and measures it. Gives the errors, or the objective against the parent and stock.',
  parameters: {
    type: 'object',
    properties: {
      patch: {
        type: 'string',
        description: 'All edits of this version, against the parent, in any form that an answer may have.',
      },
      overTime: { type: 'boolean', description: 'Also shows one run over time.' },
      condition: {
        type: 'integer',
        description: 'Which run, by the number that answers give its condition. By default where it does worst.',
      },
      fromS: { type: 'number', description: 'Shows the download only from this second on.' },
      toS: { type: 'number', description: 'Shows the download only up to this second.' },
    },
    required: ['patch'],
  },
};

const instructions = `Call the tool \`measure\` with a \`patch\`, which starts with an \`Idea:\` line. Each patch applies to the parent, never to an earlier version, so it holds all of its edits. An empty patch gives the parent's figures.

When you are done, answer without a call. If that answer has no code, the best version that you measured is your reply. To reply with another, give all of its edits.`;

const argumentNames = { condition: '`condition`', fromS: '`fromS`', toS: '`toS`' };

function readCall(call: ToolCall): TurnCall {
  const mistaken = (mistake: string): TurnCall => {
    return { callId: call.id, patch: '', overTime: null, mistake: `Not measured, but counted. ${mistake}` };
  };
  if (call.name !== measureTool.name) return mistaken('The only tool is `measure`.');
  const given = argumentsOf(call);
  if (!given) return mistaken('The arguments are no JSON object. Escape the quotes and line ends in the patch.');
  const { patch, overTime: asked, condition, fromS, toS } = given;
  if (typeof patch !== 'string') return mistaken('The argument `patch` must be given, as a string.');
  // Small models quote their booleans.
  const wanted = asked === undefined || asked === null ? undefined : String(asked) === 'true';
  const overTime = overTimeOf(wanted, { condition, fromS, toS }, argumentNames);
  if (typeof overTime === 'string') return mistaken(overTime);
  return { callId: call.id, patch, overTime };
}

function conversationOf({ prompt, turns, calls }: Stored): Conversation {
  const exchanges = turns.flatMap(({ turn, message }): Message[] => [
    message as AssistantMessage,
    ...calls
      .filter((call) => call.turn === turn)
      .map(({ callId, answer }) => ({ role: 'tool' as const, callId: callId ?? '', text: answer ?? '' })),
  ]);
  return { messages: [promptMessage(prompt), ...exchanges], tools: [measureTool] };
}

/** A model that has the tool `measure`. Each turn is one request, which holds all the turns before it. */
export function modelConversant(config: ModelProposerConfig): Conversant {
  return {
    instructions: () => instructions,
    textOf: (stored) => billableText(conversationOf(stored)),
    async takeTurn({ conversation, seed, signal, live }): Promise<TakenTurn> {
      // Under Anthropic's API, forbidding calls would cost all that the conversation has cached.
      const mayCallTools = conversation.calls.length < (config.measurements ?? 0) || config.api === 'messages';
      try {
        const request = { ...conversationOf(conversation), mayCallTools, seed, signal };
        const { message, cut, cutReason, usage } = await takeTurn(config, request);
        return { text: message.text, message, calls: message.calls.map(readCall), cut, cutReason, usage };
      } catch (error) {
        if (!(error instanceof ProposerFault && error.details.deadEnd)) throw error;
        const { billed, usage } = error.details;
        // Only a fault can book a cost that is unknown.
        if ((billed && !usage) || !(await live.hasVersion())) throw error;
        return { text: '', failure: error.message, usage };
      }
    },
  };
}
