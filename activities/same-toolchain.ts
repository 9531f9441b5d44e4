import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure } from '@temporalio/activity';
import type { Controls } from '../campaign/setup.ts';
import { toolchain, toolchainMismatch } from '../emulator/toolchain/identity.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Services } from './services.ts';

// Holding on to the task for a while keeps a wrong worker from taking many from the right ones.
const refusalMs = 3000;

/** Hands the task back, with the reason in the history, if this worker would measure differently. */
export async function requireSameToolchain({ notify }: Services, campaign: Campaign): Promise<Controls> {
  const controls = controlsOf(campaign);
  const message = toolchainMismatch(campaign.name, controls, await toolchain(notify));
  if (message === undefined) return controls;
  await sleep(refusalMs);
  throw ApplicationFailure.create({ message, type: 'ToolchainMismatch', nextRetryDelay: 100 });
}
