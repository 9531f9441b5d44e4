import { relative } from 'node:path';
import Table from 'cli-table3';

/** Text from users and models must not move the cursor or change the terminal. */
const terminalControls = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

export function plainText(text: string): string {
  return text.replace(terminalControls, '\ufffd');
}

export function printLine(text: string): void {
  process.stdout.write(`${plainText(text)}\n`);
}

/** A path below the current folder is shown from there. */
export function shownPath(path: string): string {
  const nearby = relative(process.cwd(), path);
  return nearby.startsWith('..') ? path : nearby;
}

export function printPath(label: string, path: string): void {
  printLine(`${label}: ${shownPath(path)}`);
}

export function printJson(record: object): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(record).replace(terminalControls, escape)}\n`);
}

/** Progress and warnings go to standard error, which leaves standard output to results. */
export function printNotice(text: string): void {
  process.stderr.write(`${plainText(text)}\n`);
}

const edges = ['top', 'top-mid', 'top-left', 'top-right', 'bottom', 'bottom-mid', 'bottom-left', 'bottom-right'];
const rules = ['left', 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'];
const noBorders = { ...Object.fromEntries([...edges, ...rules].map((part) => [part, ''])), middle: '  ' };

export function printTable(head: string[], rows: (string | number)[][]): void {
  const style = { head: [], border: [], 'padding-left': 0, 'padding-right': 0 };
  const table = new Table({ head, chars: noBorders, style });
  for (const row of rows) table.push(row.map((cell) => plainText(String(cell))));
  printLine(table.toString().replace(/ +$/gm, ''));
}
