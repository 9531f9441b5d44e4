import { type Command, Option } from 'commander';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { UserError } from '../campaign/user-error.ts';
import { shellQuoted } from '../campaign/shell-quote.ts';
import { printJson, printLine } from './output.ts';
import { presetCampaign, type PresetName, presetNames } from './presets.ts';

export function register(program: Command): void {
  program
    .command('init')
    .argument('[file]', 'the file to write; never overwritten', 'campaign.yaml')
    .addOption(new Option('--preset <traffic>', 'what to search for').choices(presetNames).default('downloads'))
    .option('--json', 'print JSON Lines')
    .action((file: string, options: { preset: PresetName; json?: boolean }) => {
      writeExample(file, presetCampaign(options.preset));
      if (options.json) return printJson({ file });
      printLine(`Wrote ${file}. Next:`);
      printLine('  1. Edit its traces, scenarios and proposers.');
      printLine('  2. Put your key in OPENAI_API_KEY, or choose a proposer that needs none.');
      printLine(`  3. ccforge run ${shellWord(file)}`);
    });
}

function writeExample(file: string, example: string): void {
  if (extname(file).toLowerCase() === '.json') {
    throw new UserError(`${file}: JSON has no comments, so init writes YAML. Give a name that ends in .yaml.`);
  }
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(file, example, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    throw new UserError(`${file} already exists. Edit it, or give init another name.`);
  }
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : shellQuoted(text);
}
