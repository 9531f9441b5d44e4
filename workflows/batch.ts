import type { CampaignRef, Halt, Slots } from '../campaign/work.ts';
import { holdConversations } from './conversation.ts';
import { measureTask } from './measure.ts';
import { stage } from './stages.ts';

/** Gets a few replies, builds them, and screens the new candidates among them while the failed ones are repaired. */
export async function ccforgeBatch(
  ref: CampaignRef,
  slots: Slots,
  converses: boolean = false,
  noun: string = 'replies',
): Promise<Halt | null> {
  const which = `${noun} ${slots.from} to ${slots.to - 1}`;
  const generate = (): Promise<Halt | null> => stage(ref, 'generate', `get ${which}`).generateReplies(slots);

  // The slots of a proposer that is stopped go to the others, which takes a further pass.
  async function generateAndConverse(): Promise<Halt | null> {
    for (let pass = 1; ; pass++) {
      const lanes = await stage(ref, 'select', `see which ${noun} are missing`).listConversations(ref.campaign, slots);
      const [plain, conversed] = await Promise.all([generate(), holdConversations(ref, lanes ?? [], pass)]);
      if (plain || conversed || !lanes) return conversed ?? plain;
    }
  }

  const halt = await (converses ? generateAndConverse() : generate());
  const { tasks, repairs } = await stage(ref, 'build', `build ${which}`).buildReplies(slots);
  const repairing = repairs && !halt ? ccforgeBatch(ref, repairs, converses, 'repairs') : halt;
  const [lastHalt] = await Promise.all([repairing, ...tasks.map((task) => measureTask(ref, task))]);
  return lastHalt;
}
