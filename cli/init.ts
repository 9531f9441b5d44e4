import type { Command } from 'commander';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { UserError } from '../campaign/user-error.ts';
import { shellQuoted } from '../campaign/shell-quote.ts';
import { printJson, printLine } from './output.ts';

const example = `# A ccforge campaign. Paths are relative to this file, and docs/campaign.md lists every key.
# name: cellular # defaults to this file's name; running the same name again resumes it
target: bbr # or cubic

traces:
  # Generated links, to start with. A result holds only for links like those it was measured on, so bring your own.
  - { domain: synthetic, synthetic: { count: 30, meanMbps: 12 } }
  # - { domain: 4g, files: traces/4g } # files or folders; \`ccforge traces info\` shows how each is read
  # - { domain: starlink, files: traces/starlink, scale: 0.125, windowS: 30 }

network:
  rttMs: 100 # or a list, such as [20, 100, 300], so that a winner is not fitted to one
  queues: [1, 0.5] # multiples of the bandwidth-delay product

proposers:
  - model: gpt-4o
    apiKeyEnv: OPENAI_API_KEY # the variable's name, never the key
    temperature: 1 # remove this line for a reasoning model that refuses it
    maxTokens: 8000 # a request reserves its worst case from the budget; raise this for a reasoning model
    usdPerMillionTokens: { input: 2.5, output: 10 } # check your provider's prices: the budget is counted in them
  # - { model: qwen2.5-coder, baseUrl: 'http://localhost:11434/v1', usdPerMillionTokens: { input: 0, output: 0 } }
  # - { command: my-agent --print, usdPerReply: 0 } # the prompt on standard input, the reply on standard output
  # - { replies: saved-replies/ } # a folder of saved replies
  # - { offline: true } # a mutator of constants and expressions; needs no model

# A first campaign of 300 replies. The defaults are 3000, 4, 100 and 100: 43,000 replies.
search:
  samples: 200 # replies that start from stock
  rounds: 2 # rounds after that first sampling
  parents: 5 # the best candidates, bred in each round
  variants: 10 # replies for each parent
  repairs: 2 # how often a reply that does not compile goes back to its model, as a further reply

screening:
  pilots: 20 # candidates measured on every condition, to learn which conditions tell the most
  conditions: 12 # the conditions that the other candidates are screened on
  confirm: 10 # the best by estimate, measured on every condition

controls:
  tuned: true # also try 243 settings of stock's constants, so that a winner has more to beat than stock
  repaired: true # also measure BBR with its four plain bugs mended, to see how much of a win is only that

verify:
  finalists: 3 # measured in real time on held-out traces; 0 skips the stage

budget:
  usd: 20
`;

export function register(program: Command): void {
  program
    .command('init')
    .argument('[file]', 'the file to write; never overwritten', 'campaign.yaml')
    .option('--json', 'print JSON Lines')
    .action((file: string, options: { json?: boolean }) => {
      writeExample(file);
      if (options.json) return printJson({ file });
      printLine(`Wrote ${file}. Next:`);
      printLine('  1. Edit its traces and proposers.');
      printLine('  2. Put your key in OPENAI_API_KEY, or choose a proposer that needs none.');
      printLine(`  3. ccforge run ${shellWord(file)}`);
    });
}

function writeExample(file: string): void {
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
