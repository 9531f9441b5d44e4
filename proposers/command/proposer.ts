import { type Proposal, type ProposalRequest, ProposerFault } from '../proposer.ts';
import { invoke } from './invoke.ts';
import type { CommandProposerConfig } from './kind.ts';

/**
 * A program that reads the prompt on standard input and writes its reply to standard output. A failure is retried only
 * if it `hasReplied` before: until then, a mistake in the command is the likelier cause.
 */
export function commandProposer(
  config: CommandProposerConfig,
  hasReplied: () => Promise<boolean>,
): { propose(request: Pick<ProposalRequest, 'prompt' | 'seed' | 'signal'>): Promise<Proposal> } {
  return {
    async propose(request) {
      const { stdout, overflowed, problem, ran, quote } = await invoke(config, request, { cwd: config.cwd });
      if (!problem && (overflowed || stdout.trim())) return { text: stdout, cut: overflowed };
      request.signal.throwIfAborted();
      const message = `The command ${problem ?? 'wrote no reply to standard output'}${quote}.`;
      throw new ProposerFault(message, { heals: ran && (await hasReplied()), billed: ran });
    },
  };
}
