import type { Command } from 'commander';
import { getCampaign } from '../store/campaigns.ts';
import { homeFolder } from '../store/home.ts';
import { CampaignClient } from '../workers/client.ts';
import { findTemporal, openTemporal } from '../workers/temporal/connect.ts';
import { printJson, printLine, printNotice } from './output.ts';
import { withExistingStore } from './with-store.ts';

/** Tells a campaign's workflow, starting the embedded server for a moment if it is not running. */
export function steer(action: 'pause' | 'resume' | 'cancel', name: string, json: boolean | undefined): Promise<void> {
  return withExistingStore(async (store) => {
    await getCampaign(store.db, name);
    const temporal =
      (await findTemporal(homeFolder())) ?? (await openTemporal({ home: homeFolder(), notify: printNotice }));
    try {
      const client = new CampaignClient({ client: temporal.client, store });
      await client[action](name);
      const status = await client.status(name);
      if (json) printJson(status);
      else printLine(`${name} is ${status.state}.`);
    } finally {
      await temporal.close();
    }
  });
}

export function steeringCommand(program: Command, action: string, description: string): Command {
  return program
    .command(action)
    .description(description)
    .argument('<name>', 'the campaign')
    .option('--json', 'print JSON Lines');
}
