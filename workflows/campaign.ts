import {
  CancellationScope,
  continueAsNew,
  isCancellation,
  rootCause,
  setCurrentDetails,
  setHandler,
  upsertMemo,
  workflowInfo,
} from '@temporalio/workflow';
import type { CampaignState, Summary } from '../campaign/progress.ts';
import {
  type CampaignRef,
  revisionMemo,
  scrutinyPhases,
  type Step,
  verifyPhases,
  workflowRevision,
} from '../campaign/work.ts';
import { runChild } from './child.ts';
import { derive } from './derive.ts';
import { detailsOf } from './details.ts';
import { measureLeaders, measureQueued } from './measure.ts';
import { statusQuery } from './messages.ts';
import { ccforgeRound } from './round.ts';
import { stage } from './stages.ts';
import { Steering } from './steering.ts';

const noProposerLeft = 'No proposer is left. Fix what stopped them, then resume the campaign.';

/**
 * Measures stock, runs the rounds, tunes stock, and strips and verifies the finalists.
 * `pauses` keeps the ids of restarted steps apart.
 */
export async function ccforgeCampaign(ref: CampaignRef, pauses: number = 0): Promise<Summary> {
  upsertMemo({ [revisionMemo]: workflowRevision });
  const { campaign } = ref;
  const select = (summary: string): ReturnType<typeof stage<'select'>> => stage(ref, 'select', summary);
  const steering = new Steering();
  let summary: Summary | null = null;
  setHandler(statusQuery, () => summary);

  async function show(): Promise<Summary> {
    summary = await select('read the status').summarize(campaign);
    setCurrentDetails(detailsOf(summary));
    return summary;
  }

  async function enter(state: CampaignState, reason: string | null = null): Promise<Summary> {
    const workflowStartMs = workflowInfo().runStartTime.getTime();
    await select(`record that it is ${state}`).recordState(campaign, { state, reason, workflowStartMs });
    return show();
  }

  async function take(step: Step): Promise<void> {
    const named = (name: string): string => (pauses > 0 ? `${name}.${pauses}` : name);
    if (step.kind === 'baseline') {
      await stage(ref, 'build', 'build stock and Cubic').buildControls(campaign);
      await select('queue stock').queueBaseline(campaign);
      await measureQueued(ref, ['baseline'], named('stock'));
      await select('set aside conditions that say nothing').setAsideSilent(campaign);
    } else if (step.kind === 'round') {
      const halt = await runChild(ccforgeRound, named(`round-${step.round}`), [ref, step.round]);
      if (halt === 'stalled') steering.pause(noProposerLeft);
    } else if (step.kind === 'tune') {
      await stage(ref, 'build', "build the tuned baseline's grid").buildGrid(campaign);
      for (let pass = 1; await select('narrow down the grid').advanceTuning(campaign); pass++) {
        await measureQueued(ref, ['pilot', 'screen', 'confirm', 'report'], named(`tune-${pass}`));
      }
    } else {
      if (!step.begun) {
        await derive(ref, named('strip'), () => select('strip the winners').advanceStripping(campaign));
        await measureLeaders(ref, named('leaders'));
      }
      await stage(ref, 'generate', 'ask the judge, if there is one').rateLikeness(campaign);
      await select('choose the finalists').queueVerification(campaign);
      await measureQueued(ref, [...scrutinyPhases], named('suite'));
      await measureQueued(ref, [...verifyPhases], named('verify'));
      await select('give the verdicts').concludeVerification(campaign);
    }
  }

  try {
    await enter('running');
    for (;;) {
      const step = await select('see what comes next').nextStep(campaign);
      await show();
      const whole = await steering.run(() => take(step));
      if (whole && step.kind === 'verify') {
        // It does not finish if its rounds or its budget were raised meanwhile.
        const last = await enter('finished');
        if (last.state === 'finished') return last;
      }
      if (steering.interrupted) {
        pauses++;
        await enter('paused', steering.pausedBecause);
        await steering.untilResumed();
        await enter('running');
      }
      if (workflowInfo().continueAsNewSuggested && !steering.interrupted) break;
    }
  } catch (error) {
    const [state, reason] = isCancellation(error)
      ? (['cancelled', null] as const)
      : (['failed', rootCause(error) ?? null] as const);
    await CancellationScope.nonCancellable(() => enter(state, reason));
    throw error;
  }
  return continueAsNew<typeof ccforgeCampaign>(ref, pauses);
}
