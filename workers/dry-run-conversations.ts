import { mostChances } from '../evaluation/capacity.ts';
import { traitsOf } from '../proposers/kinds.ts';
import type { Usage } from '../proposers/proposer.ts';
import { sampleOf } from '../search/conversation/sample.ts';
import type { Inputs } from '../store/inputs.ts';

/** What the section on measuring and the notes add to a brief, and the length of a call's answer. */
const typicalTokens = { sections: 1500, answer: 800 };
/** With the acknowledgements and the losses, stock takes about this many packets for each that the link can carry. */
const packetsPerChance = 1.6;

/** The sum over the turns of a conversation that uses its quota. Each turn reads the last one's input from the cache. */
export function conversationUsage({ inputTokens, outputTokens }: Usage, measurements: number): Usage {
  const inputs = Array.from(
    { length: measurements + 1 },
    (_, turn) => inputTokens + typicalTokens.sections + turn * (outputTokens + typicalTokens.answer),
  );
  const all = inputs.reduce((sum, tokens) => sum + tokens, 0);
  const fresh = inputs.at(-1)!;
  return {
    ...{ inputTokens: all, cachedInputTokens: all - fresh, cacheWriteTokens: fresh },
    outputTokens: inputs.length * outputTokens,
  };
}

/** The calls of `measure` and their evaluations, if each conversation uses its quota. `replies` is by proposer. */
export function conversationWork(
  { setup, schedules }: Inputs,
  replies: number[],
): { calls: number; evaluations: number } {
  const { proposers, search, load } = setup.config;
  const calls = proposers.reduce(
    (sum, proposer, index) => sum + (traitsOf(proposer).conversing?.measurements ?? 0) * (replies[index] ?? 0),
    0,
  );
  if (calls === 0) return { calls, evaluations: 0 };
  const { conditions, replicates } = sampleOf(setup.config, 0, setup.conditions, ({ scheduleHash, searched }) => {
    const [runs, seconds] = searched ? [searched.runs, searched.scenario.seconds] : [load.downloads, load.downloadS];
    return packetsPerChance * runs * mostChances(schedules.get(scheduleHash)!, seconds * 1000);
  });
  const stockAndParents = 1 + search.rounds * (1 + search.parents);
  return { calls, evaluations: (calls + stockAndParents) * conditions.length * replicates };
}
