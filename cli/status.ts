import type { Command } from 'commander';
import { campaignNames } from '../store/campaigns.ts';
import { storeExists } from '../store/open.ts';
import { campaignStatus } from '../store/status.ts';
import { printJson, printLine, printNotice } from './output.ts';
import { printStatus } from './print-status.ts';
import { withExistingStore } from './with-store.ts';

export function register(program: Command): void {
  program
    .command('status')
    .description('show where a campaign stands, also with no server running')
    .argument('[name]', 'the campaign (default: all)')
    .option('--json', 'print JSON Lines')
    .action(status);
}

const none = 'There are no campaigns yet. `ccforge run` starts one.';

async function status(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (name === undefined && !storeExists()) return printNotice(none);
  await withExistingStore(async ({ db }) => {
    const names = name === undefined ? await campaignNames(db) : [name];
    if (names.length === 0) printNotice(none);
    for (const [index, campaign] of names.entries()) {
      if (index > 0 && !json) printLine('');
      (json ? printJson : printStatus)(await campaignStatus(db, campaign));
    }
  });
}
