import type { Command } from 'commander';
import type { CampaignStatus } from '../campaign/progress.ts';
import { counted, dollars, signed } from '../report/figures.ts';
import { printJson, printTable } from './output.ts';
import { statusesOf } from './statuses.ts';

export function register(program: Command): void {
  program.command('list').option('--json', 'print JSON Lines').action(list);
}

type Line = Pick<CampaignStatus, 'name' | 'state' | 'round' | 'rounds' | 'generated'> & {
  usd: number;
  bestUtility: number | null;
};

function lineOf({ name, state, round, rounds, generated, proposers, judge, best }: CampaignStatus): Line {
  const usd = proposers.reduce((sum, proposer) => sum + proposer.usd, judge?.usd ?? 0);
  return { name, state, round, rounds, generated, usd, bestUtility: best?.utility ?? null };
}

async function list({ json }: { json?: boolean }): Promise<void> {
  const lines = (await statusesOf()).map(lineOf);
  if (json) return lines.forEach(printJson);
  if (lines.length === 0) return;
  printTable(
    ['name', 'state', 'round', 'replies', 'budget used', 'best utility'],
    lines.map(({ name, state, round, rounds, generated, usd, bestUtility }) => {
      return [name, state, `${round} of ${rounds}`, counted(generated), dollars(usd), signed(bestUtility)];
    }),
  );
}
