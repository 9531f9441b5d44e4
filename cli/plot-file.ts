import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { sheet } from '../report/charts/sheet.ts';
import type { Markup } from '../report/page/markup.ts';
import { printNotice } from './output.ts';

function requireWritable(folder: string): void {
  try {
    accessSync(folder, constants.W_OK);
  } catch {
    throw new InvalidArgumentError(`${folder} is not a folder that can be written to. Make it, or name another.`);
  }
}

/** Checks the value of `--plot` before the work that it would show. */
export function plotPath(path: string): string {
  if (extname(path).toLowerCase() !== '.svg') throw new InvalidArgumentError('Plots are SVG, so end the name in .svg.');
  requireWritable(dirname(path));
  return path;
}

/** Checks the value of `--record` likewise. The folder need not exist yet. */
export function recordingFolder(path: string): string {
  let nearest = resolve(path);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (path === '' || !statSync(nearest).isDirectory()) throw new InvalidArgumentError('Name a folder.');
  requireWritable(nearest);
  return path;
}

/** Checks the value of `--report` likewise. Its folder need not exist yet. */
export function reportPath(path: string): string {
  if (!/\.(html?|md)$/i.test(path)) throw new InvalidArgumentError('The report is a page, so end the name in .html.');
  recordingFolder(dirname(path));
  return path;
}

export async function writePlot(path: string, charts: Markup[], chartsInRow?: number): Promise<void> {
  await writeFile(path, sheet(charts, chartsInRow));
  printNotice(`Plot: ${path}`);
}
