import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import { type CampaignStatus, isUnderWay } from '../campaign/progress.ts';
import { UserError } from '../campaign/user-error.ts';
import { counted } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';
import { campaignStatus } from '../store/status.ts';
import type { CampaignClient } from '../workers/client.ts';
import { printJson, printLine } from './output.ts';
import { withClient } from './with-client.ts';
import { withExistingStore } from './with-store.ts';

export function register(program: Command): void {
  program
    .command('delete')
    .argument('<name>', 'the campaign')
    .option('-y, --yes', 'do not ask')
    .option('--json', 'print JSON Lines')
    .action(remove);
}

async function confirm({ name, generated, candidates }: CampaignStatus): Promise<void> {
  const holdings = `${countOf(generated, 'reply', 'replies')} and ${counted(candidates)} candidates`;
  process.stderr.write(`Delete ${name}, with its ${holdings}? That cannot be undone. [y/N] `);
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value: answer = '' } = (await lines[Symbol.asyncIterator]().next()) as { value?: string };
  lines.close();
  if (!process.stdin.isTTY) process.stderr.write('\n');
  if (!/^y(es)?$/i.test(answer.trim())) throw new UserError(`${name} was kept. Answer y, or give --yes, to delete it.`);
}

async function remove(name: string, { yes, json }: { yes?: boolean; json?: boolean }): Promise<void> {
  await withExistingStore('write', async (store) => {
    const status = await campaignStatus(store.db, name);
    // The state does not tell: a campaign whose command was stopped stays `running`, and a paused one has its `run` waiting.
    const requireIdle = async (client: CampaignClient, serverWasUp: boolean): Promise<void> => {
      if (!serverWasUp || !isUnderWay((await client.status(name)).state) || !(await client.hasWorker(name))) return;
      throw new UserError(`A worker is running the campaign ${name}. End it first with \`ccforge cancel ${name}\`.`);
    };
    if (!yes) {
      if (isUnderWay(status.state)) await withClient(store, requireIdle);
      await confirm(status);
    }
    await withClient(store, async (client, serverWasUp) => {
      await requireIdle(client, serverWasUp);
      await client.delete(name);
    });
    if (json) printJson({ name, deleted: true });
    else printLine(`Deleted ${name}.`);
  });
}
