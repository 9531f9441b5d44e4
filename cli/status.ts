import type { Command } from 'commander';
import { printJson, printLine } from './output.ts';
import { printStatus } from './print-status.ts';
import { statusesOf } from './statuses.ts';

export function register(program: Command): void {
  program
    .command('status')
    .argument('[name]', 'the campaign (default: all)')
    .option('--json', 'print JSON Lines')
    .action(status);
}

async function status(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  for (const [index, each] of (await statusesOf(name)).entries()) {
    if (index > 0 && !json) printLine('');
    (json ? printJson : printStatus)(each);
  }
}
