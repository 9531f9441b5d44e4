import type { Command } from 'commander';
import { getCampaign } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import { findTemporal } from '../workers/temporal/connect.ts';
import { steer, steeringCommand } from './steer.ts';
import { withExistingStore } from './with-store.ts';

export function register(program: Command): void {
  steeringCommand(program, 'resume').action(resume);
}

async function resume(name: string, { json }: { json?: boolean }): Promise<void> {
  const running = await findTemporal(homeFolder());
  await running?.close();
  if (running) return steer('resume', name, json);
  const { runToEnd } = await import('./run-to-end.ts');
  await withExistingStore('write', async (store) => {
    const campaign = await getCampaign(store.db, name);
    const { controls, state } = campaign;
    const unedited = { setup: campaign, controls, finished: state === 'finished', store: async () => false };
    await runToEnd(store, unedited, { json, worker: true });
  });
}
