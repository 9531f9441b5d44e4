import { Argument, InvalidArgumentError, type Command } from 'commander';
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rounded } from '../campaign/rounded.ts';
import { UserError } from '../campaign/user-error.ts';
import { durationMs, meanMbps } from '../traces/capacity.ts';
import { toMahimahi } from '../traces/convert.ts';
import { findTraceFiles } from '../traces/find-files.ts';
import { publicDomains } from '../traces/public/catalogue.ts';
import { noteAssumedUnit } from '../traces/rates.ts';
import { readTrace } from '../traces/read-trace.ts';
import type { ReadingOptions } from '../traces/trace-file.ts';
import { positiveNumber } from './flags.ts';
import { printJson, printLine, printNotice, printTable } from './output.ts';
import { addReadingFlags } from './trace-flags.ts';

type ReadingFlags = ReadingOptions & { scale: number };

export function register(program: Command): void {
  const traces = program.command('traces');
  const reading = (usage: string): Command =>
    addReadingFlags(traces.command(usage)).option('--scale <x>', 'multiply every rate', positiveNumber, 1);
  reading('info <files...>')
    .description('say how each file is read')
    .option('--json', 'print a JSON line a file')
    .action(info);
  reading('convert <file>')
    .description("write a trace in mahimahi's format")
    .option('-o, --out <file>', 'where to write it, instead of standard output')
    .action(convert);
  traces
    .command('fetch')
    .description('download public traces')
    .addArgument(new Argument('[domains...]', 'all by default').choices(publicDomains.map((domain) => domain.name)))
    .option('-o, --out <folder>', 'gets a folder a domain', 'public-traces')
    .option('--base-url <url>', 'serves OWNER/REPO/COMMIT/PATH', httpUrl, 'https://raw.githubusercontent.com')
    .option('--json', 'print a JSON line a domain')
    .action(fetchDomains);
}

function info(paths: string[], flags: ReadingFlags & { json?: boolean }): void {
  const rows: (string | number)[][] = [];
  const unitless: string[] = [];
  for (const file of findTraceFiles(paths, printNotice)) {
    try {
      const { format, capacity, isUnitAssumed } = readTrace(file, flags, printNotice);
      if (isUnitAssumed) unitless.push(file);
      const durationS = Math.round(durationMs(capacity)) / 1000;
      const mean = meanMbps(capacity) * flags.scale;
      if (flags.json) printJson({ file, format, durationS, meanMbps: rounded(mean, 9) });
      else rows.push([file, format, durationS, rounded(mean, 4)]);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      printNotice(`ccforge: ${error.message}`);
      process.exitCode = 1;
    }
  }
  noteAssumedUnit(unitless, printNotice);
  if (rows.length > 0) printTable(['file', 'format', 'seconds', 'mean Mbps'], rows);
}

function convert(file: string, flags: ReadingFlags & { out?: string }): void {
  const { capacity, isUnitAssumed } = readTrace(file, flags, printNotice);
  if (isUnitAssumed) noteAssumedUnit([file], printNotice);
  const text = toMahimahi(capacity, flags.scale, file, printNotice);
  if (flags.out === undefined) return void process.stdout.write(text);
  if (existsSync(flags.out) && realpathSync(flags.out) === realpathSync(file)) {
    throw new UserError(`${flags.out} is the trace itself. Name another file with --out.`);
  }
  writeFileSync(flags.out, text);
}

async function fetchDomains(names: string[], flags: { out: string; baseUrl: string; json?: boolean }): Promise<void> {
  const { fetchDomain } = await import('../traces/public/fetch-domain.ts');
  for (const domain of publicDomains.filter(({ name }) => names.length === 0 || names.includes(name))) {
    for (const { credit, licence } of domain.sources)
      printNotice(`Fetching ${domain.name}: ${credit}. Licence: ${licence}.`);
    const fetched = await fetchDomain(domain, join(flags.out, domain.name), flags.baseUrl);
    const scale = domain.scale ? ` The paper uses them with scale: ${domain.scale}.` : '';
    if (flags.json) printJson(fetched);
    else printLine(`${fetched.folder}: ${fetched.traces} traces, mean ${fetched.meanMbps.toFixed(2)} Mbps.${scale}`);
  }
}

function httpUrl(text: string): string {
  if (/^https?:\/\/[^@]*$/.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give an http or https address with no user name.');
}
