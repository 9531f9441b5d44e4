import type { Command } from 'commander';
import { getCampaign } from '../store/campaigns.ts';
import { printJson, printLine } from './output.ts';
import { withClient } from './with-client.ts';
import { withExistingStore } from './with-store.ts';

/** Tells a campaign's workflow, starting the embedded server for a moment if it is not running. */
export function steer(action: 'pause' | 'resume' | 'cancel', name: string, json: boolean | undefined): Promise<void> {
  return withExistingStore('write', async (store) => {
    await getCampaign(store.db, name);
    await withClient(store, async (client) => {
      await client[action](name);
      const idle = action === 'resume' && !(await client.hasWorker(name));
      const status = await client.status(name);
      const waitingForWorker = idle && status.state === 'running';
      const wait = `${name} waits for a worker, and none is up. \`ccforge run\` with its file, or \`ccforge worker\`, starts one.`;
      if (json) printJson({ ...status, waitingForWorker });
      else printLine(waitingForWorker ? wait : `${name} is ${status.state}.`);
    });
  });
}

export function steeringCommand(program: Command, action: string): Command {
  return program.command(action).argument('<name>', 'the campaign').option('--json', 'print JSON Lines');
}
