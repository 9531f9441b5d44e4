import type { Connection } from '@temporalio/client';
import type { Command } from 'commander';
import { UserError } from '../campaign/user-error.ts';
import { homeFolder } from '../store/home.ts';
import { openTemporal } from '../workers/temporal/connect.ts';
import { namedServer } from '../workers/temporal/named-server.ts';
import { printJson, printLine, printNotice } from './output.ts';

export function register(program: Command): void {
  program.command('server').option('--json', 'print JSON Lines').action(serve);
}

async function serve({ json }: { json?: boolean }): Promise<void> {
  const named = namedServer();
  if (named) {
    throw new UserError(
      `Commands here use your Temporal server at ${named.options.address}, so an embedded one would stand idle. ` +
        'Unset TEMPORAL_ADDRESS, or take the address out of your Temporal profile.',
    );
  }
  const { client, namespace, uiUrl, close } = await openTemporal({ home: homeFolder(), notify: printNotice });
  const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  const { address } = (client.connection as Connection).options;
  if (json) printJson({ address, namespace, uiUrl });
  else printLine(`Temporal  ${address}\nUI        ${uiUrl}`);
  printNotice('Ctrl-C stops it.');
  await stopped;
  await close();
}
