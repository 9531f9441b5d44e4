import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { reportFolder } from '../report/folder.ts';
import { printJson, printNotice, printPath } from './output.ts';
import { withExistingStore } from './with-store.ts';

interface Flags {
  output?: string;
  csv?: string | true;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('report')
    .argument('<name>', 'the campaign')
    .option('-o, --output <file>', 'where to write it (default: reports/NAME.html in the home)')
    .option('--csv [folder]', 'also write candidates and measurements as CSV (default: reports/NAME in the home)')
    .option('--json', 'print JSON Lines')
    .action(report);
}

async function report(name: string, { output, csv, json }: Flags): Promise<void> {
  const written = await withExistingStore('read', async ({ db }) => {
    const { writeReport } = await import('../report/report.ts');
    const report = await writeReport(db, name, printNotice, output === undefined ? undefined : resolve(output));
    if (csv === undefined) return { report, csv: [] };
    const { writeCsv } = await import('../report/csv.ts');
    return { report, csv: await writeCsv(db, name, csv === true ? join(reportFolder(), name) : resolve(csv)) };
  });
  if (json) return printJson(written);
  for (const path of written.csv) printPath('CSV', path);
  printPath('Report', written.report);
}
