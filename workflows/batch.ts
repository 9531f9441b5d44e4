import type { CampaignRef, Halt, Slots } from '../campaign/work.ts';
import { measureTask } from './measure.ts';
import { stage } from './stages.ts';

/** Gets a few replies, builds them, and screens the new candidates among them. */
export async function ccforgeBatch(ref: CampaignRef, slots: Slots): Promise<Halt | null> {
  const which = `replies ${slots.from} to ${slots.to - 1}`;
  const halt = await stage(ref, 'generate', `get ${which}`).generateReplies(slots);
  const tasks = await stage(ref, 'build', `build ${which}`).buildReplies(slots);
  await Promise.all(tasks.map((task) => measureTask(ref, task)));
  return halt;
}
