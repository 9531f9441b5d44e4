import { condition, continueAsNew, setCurrentDetails } from '@temporalio/workflow';
import type { CampaignRef, Halt } from '../campaign/work.ts';
import { ccforgeBatch } from './batch.ts';
import { runChild } from './child.ts';
import { derive } from './derive.ts';
import { measureLeaders, measureQueued } from './measure.ts';
import { stage } from './stages.ts';
import { inWindow } from './window.ts';

const batchesAtOnce = 8;

/** Samples, screens, confirms and refines. It takes up wherever the store says that the round stands. */
export async function ccforgeRound(ref: CampaignRef, round: number): Promise<Halt | null> {
  const { campaign } = ref;
  const select = (summary: string): ReturnType<typeof stage<'select'>> => stage(ref, 'select', summary);
  if (round === 0) await derive(ref, 'start', () => select('take up search.start').advanceStart(campaign));
  else await derive(ref, 'challenge', () => select('challenge the leaders').advanceChallenging(campaign, round));
  const plan = await select('choose the parents').openRound(campaign, round);
  if (plan.needsPrompts) await stage(ref, 'emulate', 'write the brief and the feedback').writePrompts(campaign, round);
  const sampling = { halt: null as Halt | null, finished: 0, over: false };

  async function sample(): Promise<void> {
    const work = async (slots: (typeof plan.batches)[number]): Promise<void> => {
      const halt = await runChild(ccforgeBatch, `replies-${slots.from}`, [ref, slots, plan.converses]);
      sampling.halt ??= halt;
      setCurrentDetails(`${++sampling.finished} of ${plan.batches.length} batches of replies are done.`);
    };
    // A batch keeps each proposer's conversations to its concurrency, so that they finish and leave their notes.
    await inWindow(plan.batches, plan.converses ? 1 : batchesAtOnce, work, () => sampling.halt !== null);
    sampling.over = true;
  }

  // The pilots are measured while later replies are still being written.
  async function pilot(): Promise<void> {
    for (;;) {
      const { finished, over } = sampling;
      if (await select('draw the pilots').drawPilots(campaign, round)) break;
      if (over) return;
      await condition(() => sampling.finished > finished || sampling.over);
    }
    await measureQueued(ref, ['pilot']);
    await select('choose the telling conditions').chooseConditions(campaign, round);
  }

  await Promise.all([sample(), plan.needsPilots && pilot()]);
  if (sampling.halt === 'stalled') return sampling.halt;
  if (plan.more && !sampling.halt) return continueAsNew<typeof ccforgeRound>(ref, round);

  for (let heat = 1; await select('see who is still in the running').advanceScreening(campaign, round); heat++) {
    await measureQueued(ref, ['screen', 'glance'], `heat-${heat}`);
  }
  await measureQueued(ref, ['confirm']);
  await select('rank the confirmed').rankConfirmed(campaign, round);
  await derive(ref, 'refine', () => select('cross and polish').advanceRefining(campaign, round));
  await measureLeaders(ref, 'leaders');
  await select('close the round').closeRound(campaign, round);
  return sampling.halt;
}
