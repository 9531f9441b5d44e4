import { setTimeout as sleep } from 'node:timers/promises';
import { ApplicationFailure } from '@temporalio/activity';
import { toolchain, toolchainMismatch } from '../emulator/toolchain/identity.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Services } from './services.ts';

// Holding on to the task for a while keeps a wrong worker from taking many from the right ones.
const refusalMs = 3000;

/** Hands the task back, with the reason in the history, if this worker would measure differently. */
export async function requireSameToolchain({ notify }: Services, campaign: Campaign): Promise<void> {
  const message = toolchainMismatch(campaign.name, controlsOf(campaign), await toolchain(notify));
  if (message === undefined) return;
  await sleep(refusalMs);
  throw ApplicationFailure.create({ message, type: 'ToolchainMismatch', nextRetryDelay: 100 });
}
