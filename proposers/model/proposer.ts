import { cachePointsIn } from '../cache-points.ts';
import type { Proposal, ProposalRequest } from '../proposer.ts';
import type { UserMessage } from './conversation.ts';
import type { ModelProposerConfig } from './kind.ts';
import { takeTurn, type Timeouts } from './turn.ts';

export type ModelRequest = Pick<ProposalRequest, 'prompt' | 'seed' | 'signal'>;

/** A prompt as the first message of a conversation. */
export const promptMessage = (prompt: string): UserMessage => ({
  role: 'user',
  text: prompt,
  cachePoints: cachePointsIn(prompt),
});

/** A model that answers a prompt in one turn. */
export function modelProposer(
  config: ModelProposerConfig,
  timeouts?: Timeouts,
): { propose(request: ModelRequest): Promise<Proposal> } {
  return {
    async propose({ prompt, seed, signal }) {
      const request = { messages: [promptMessage(prompt)], seed, signal };
      const { message, cut, cutReason, usage } = await takeTurn(config, request, timeouts);
      return { text: message.text, cut, cutReason, usage };
    },
  };
}
