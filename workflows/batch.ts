import type { CampaignRef, Halt, Slots } from '../campaign/work.ts';
import { measureTask } from './measure.ts';
import { stage } from './stages.ts';

/** Gets a few replies, builds them, and screens the new candidates among them while the failed ones are repaired. */
export async function ccforgeBatch(ref: CampaignRef, slots: Slots, noun: string = 'replies'): Promise<Halt | null> {
  const which = `${noun} ${slots.from} to ${slots.to - 1}`;
  const halt = await stage(ref, 'generate', `get ${which}`).generateReplies(slots);
  const { tasks, repairs } = await stage(ref, 'build', `build ${which}`).buildReplies(slots);
  const repairing = repairs && !halt ? ccforgeBatch(ref, repairs, 'repairs') : halt;
  const [lastHalt] = await Promise.all([repairing, ...tasks.map((task) => measureTask(ref, task))]);
  return lastHalt;
}
