import type { Summary } from '../campaign/progress.ts';

const countOf = (count: number, one: string, many: string): string => `${count} ${count === 1 ? one : many}`;

/** Markdown for the Temporal UI. It holds no text of a user's or a model's. */
export function detailsOf({ state, round, rounds, generated, compiled, evaluations, best }: Summary): string {
  const leader = best ? `\`${best.id}\`, with a utility of ${best.utility.toFixed(3)}` : 'none yet';
  return [
    `**${state}** in round ${round} of ${rounds}`,
    `Best so far: ${leader}`,
    `When this step began: ${countOf(generated, 'reply', 'replies')}, ${compiled} compiled, ${countOf(evaluations, 'evaluation', 'evaluations')}`,
  ].join('\n\n');
}
