import { continueAsNew } from '@temporalio/workflow';
import { type CampaignRef, type Phase, type Task, verifyPhases } from '../campaign/work.ts';
import { runChild } from './child.ts';
import { stage } from './stages.ts';
import { inWindow } from './window.ts';

const tasksInHistory = 300;
// Real-time tasks are offered a few at a time, so that their shuffled order holds and a retry does not go to the back.
const realTimeWindow = 32;

export function measureTask(ref: CampaignRef, task: Task): Promise<void> {
  const summary = `${task.phase} ${task.subject}, part ${task.part}`;
  return verifyPhases.some((phase) => phase === task.phase)
    ? stage(ref, 'verify', summary).verifyTask(task)
    : stage(ref, 'emulate', summary).measureTask(task);
}

/** Takes every task that is queued in the store for these phases. */
export async function ccforgeMeasure(ref: CampaignRef, phases: Phase[]): Promise<void> {
  const tasks = await stage(ref, 'select', `list what is left to ${phases[0]}`).listPending(
    ref.campaign,
    phases,
    tasksInHistory,
  );
  await inWindow(tasks, phases.includes('verify') ? realTimeWindow : tasks.length, (task) => measureTask(ref, task));
  if (tasks.length === tasksInHistory) await continueAsNew<typeof ccforgeMeasure>(ref, phases);
}

export function measureQueued(ref: CampaignRef, phases: Phase[], name: string = phases.join('-')): Promise<void> {
  return runChild(ccforgeMeasure, name, [ref, phases]);
}

/** Gives the leaders the figures that are reported. */
export async function measureLeaders(ref: CampaignRef, name: string): Promise<void> {
  for (let pass = 1; await stage(ref, 'select', 'look at the leaders').queueLeaders(ref.campaign); pass++) {
    await measureQueued(ref, ['audit', 'report'], `${name}-${pass}`);
  }
}
