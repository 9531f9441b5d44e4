import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { exportCandidate, type Exported } from '../candidates/export.ts';
import { plainText, printJson, printNotice } from './output.ts';
import { withExistingStore } from './with-store.ts';

export function register(program: Command): void {
  program
    .command('export')
    .argument('<name>', 'the campaign')
    .argument('[id]', "a candidate's id or its start, or `tuned` for the tuned baseline (default: the best)")
    .option('--domain <name>', 'the best candidate for this domain')
    .option('-o, --output <file>', 'write the patch to this file')
    .option('--json', 'print JSON Lines')
    .action(exportOne);
}

export function printWarnings({ id, warnings, failure }: Exported): void {
  if (failure) printNotice(`${id} could not win its campaign: ${failure}`);
  if (warnings.length > 0) printNotice(["MsQuic's build treats these warnings as errors:", ...warnings].join('\n  '));
}

async function exportOne(
  name: string,
  id: string | undefined,
  { domain, output, json }: { domain?: string; output?: string; json?: boolean },
): Promise<void> {
  const exported = await withExistingStore('read', ({ db }) => exportCandidate(db, name, { id, domain }, printNotice));
  if (output !== undefined) await writeFile(output, exported.patch);
  if (json) printJson(exported);
  else if (output !== undefined) printNotice(`Wrote ${exported.id} to ${output}`);
  else process.stdout.write(process.stdout.isTTY ? plainText(exported.patch) : exported.patch);
  printWarnings(exported);
}
