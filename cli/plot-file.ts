import { accessSync, constants } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { sheet } from '../report/charts/sheet.ts';
import type { Markup } from '../report/page/markup.ts';
import { printNotice } from './output.ts';

/** Checks the value of `--plot` before the work that it would show. */
export function plotPath(path: string): string {
  if (extname(path).toLowerCase() !== '.svg') throw new InvalidArgumentError('Plots are SVG, so end the name in .svg.');
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch {
    throw new InvalidArgumentError(
      `${dirname(path)} is not a folder that can be written to. Make it, or name another.`,
    );
  }
  return path;
}

export async function writePlot(path: string, charts: Markup[]): Promise<void> {
  await writeFile(path, sheet(charts));
  printNotice(`Plot: ${path}`);
}
