import { z } from 'zod';
import { type Proposer, ProposerFault } from '../proposer.ts';

const amount = z.number().min(0);
const usage = z.object({
  inputTokens: amount,
  outputTokens: amount,
  cachedInputTokens: amount.optional(),
  usd: amount.optional(),
});
const proposal = z.object({
  text: z.string(),
  cut: z.unknown().optional().transform(Boolean),
  cutReason: z.string().optional(),
  usage: usage.nullish().transform((given) => given ?? undefined),
});

/** The user's own proposer of this name. No compiler may have seen it, so what it returns is checked. */
export function customProposer(name: string, registered: Record<string, Proposer>): Proposer {
  const mistake = (message: string): ProposerFault => new ProposerFault(message, { heals: false });
  return {
    async propose(request) {
      const own = Object.hasOwn(registered, name) ? registered[name] : undefined;
      if (!own)
        throw mistake(`This worker has no custom proposer named ${name}. Pass it in createServices' proposers.`);
      if (typeof own.propose !== 'function') throw mistake(`${name} must be an object with a method named propose.`);
      const { data, error } = proposal.safeParse(await own.propose(request));
      if (data) return data;
      const issues = error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
      throw mistake(`${name} returned the wrong shape (${issues.join('; ')}). propose must resolve to { text }.`);
    },
  };
}
