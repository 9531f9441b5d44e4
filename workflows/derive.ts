import { type CampaignRef, type Need, requirementPhases } from '../campaign/work.ts';
import { measureQueued } from './measure.ts';
import { stage } from './stages.ts';

/** Builds and measures sources of ccforge's own making, for as long as `advance` asks. */
export async function derive(ref: CampaignRef, name: string, advance: () => Promise<Need>): Promise<void> {
  for (let step = 1, need = await advance(); need; step++, need = await advance()) {
    if (need === 'measuring')
      await measureQueued(
        ref,
        ['screen', 'strip', 'confirm', 'audit', 'report', ...requirementPhases],
        `${name}-${step}`,
      );
    else await stage(ref, 'build', `build from ${need.from} on`).buildReplies(need);
  }
}
