import { existsSync, statSync } from 'node:fs';
import { access, constants, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type Command, Option } from 'commander';
import type { TargetName } from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';
import { campaignFinds, writeFinds } from '../evaluation/export/counterexamples.ts';
import { exportSource, fileOutgoing, type Outgoing, storedOutgoing } from '../evaluation/export/export.ts';
import { countOf } from '../report/wording.ts';
import { targetOption } from './flags.ts';
import { plainText, printJson, printNotice } from './output.ts';
import { printCampaignWarnings, printTidying, printWarnings } from './print-export.ts';
import { withExistingStore } from './with-store.ts';

interface Flags {
  domain?: string;
  patch?: string;
  target: TargetName;
  tidy: boolean;
  mail?: boolean;
  scenarios?: string;
  counterexamples?: string;
  output?: string;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('export')
    .argument('[name]', 'the campaign')
    .argument('[id]', "a candidate's id or its start, or the control `tuned` or `repaired` (default: the best)")
    .option('--domain <name>', 'the best candidate for this domain')
    .addOption(
      new Option('--patch <file>', "export this patch, reply or control, and no campaign's").conflicts('domain'),
    )
    .addOption(targetOption())
    .option('--no-tidy', 'leave the patch exactly as it was measured')
    .option('--mail', 'measure it, and give a mail for `git am` in place of the patch')
    .option('--scenarios <file>', 'measure for the mail on these, and not on the standard suite')
    .addOption(
      new Option(
        '--counterexamples <file>',
        "write the campaign's counterexamples as a scenario file, and no patch",
      ).conflicts(['domain', 'patch', 'mail', 'scenarios', 'output']),
    )
    .option('-o, --output <file>', 'write the patch to this file')
    .option('--json', 'print JSON Lines')
    .action(exportOne);
}

function looksLikePatch(name: string): boolean {
  return /\.(patch|diff)$/.test(name) || (!/\.(ya?ml|json)$/.test(name) && existsSync(name) && statSync(name).isFile());
}

async function campaignOutgoing(name: string, choice: { id?: string; domain?: string }): Promise<Outgoing> {
  try {
    return await withExistingStore('read', ({ db }) => storedOutgoing(db, name, choice));
  } catch (error) {
    if (!(error instanceof UserError) || !looksLikePatch(name)) throw error;
    throw new UserError(`${error.message}\nTo export a file, write \`ccforge export --patch ${name}\`.`);
  }
}

function outgoingOf(name: string | undefined, id: string | undefined, flags: Flags): Promise<Outgoing> {
  const { domain, patch, target } = flags;
  if (name !== undefined && patch !== undefined) throw new UserError('Give either a campaign or --patch, not both.');
  if (name !== undefined) return campaignOutgoing(name, { id, domain });
  if (patch === undefined) throw new UserError("Give a campaign's name, or --patch with a file.");
  return fileOutgoing(patch, target, printNotice);
}

async function exportFinds(
  name: string | undefined,
  id: string | undefined,
  path: string,
  json?: boolean,
): Promise<void> {
  if (name === undefined || id !== undefined)
    throw new UserError("--counterexamples writes those of a whole campaign. Give the campaign's name, and no id.");
  const finds = await withExistingStore('read', ({ db }) => campaignFinds(db, name));
  writeFinds(path, name, finds);
  if (json)
    printJson({
      file: path,
      counterexamples: finds.map(({ name, candidate, findings }) => ({ name, candidate, findings })),
    });
  else printNotice(`Wrote ${countOf(finds.length, 'counterexample')} to ${path}, for \`ccforge compare --scenarios\`.`);
}

async function exportOne(name: string | undefined, id: string | undefined, flags: Flags): Promise<void> {
  const { counterexamples, output, json } = flags;
  if (counterexamples !== undefined) return exportFinds(name, id, counterexamples, json);
  if (flags.scenarios !== undefined && !flags.mail)
    throw new UserError('--scenarios is for a mail. Add --mail, or leave it out.');
  // The measurements take minutes, and must not be lost for want of a folder.
  if (flags.mail && output !== undefined) await access(dirname(output), constants.W_OK);
  const outgoing = await outgoingOf(name, id, flags);
  const writeMail = flags.mail
    ? await (await import('./export-mail.ts')).prepareMail(outgoing, name, flags)
    : undefined;
  const { source, exported } = await exportSource(outgoing, flags, printNotice);
  const mail = await writeMail?.(source, exported);
  const text = mail ?? exported.patch;
  if (output !== undefined) await writeFile(output, text);
  if (json) printJson({ ...exported, mail });
  else if (output !== undefined) printNotice(`Wrote ${exported.id} to ${output}`);
  else process.stdout.write(process.stdout.isTTY ? plainText(text) : text);
  printTidying(exported);
  printCampaignWarnings(exported);
  printWarnings(exported);
}
