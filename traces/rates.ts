import { rounded } from '../campaign/rounded.ts';
import { quoted } from './message.ts';
import type { Row } from './table.ts';
import type { TraceFile, Warn } from './trace-file.ts';
import { mbpsPerUnit, wordsOf } from './units.ts';

export const likelyMbps = { from: 0.01, to: 2500 };
/** Rates with no unit that average more are as likely kbps. Logs of video players pair kbps with milliseconds. */
const doubtfulMbps = { withSeconds: 400, withMs: 100 };
/** Below this, kbps would make a link that hardly anyone measures, so Mbps goes without saying. */
const unremarkableMbps = 100;
const unitAtEnd = /[a-z][a-z/ ]{1,15}$/i;

export function isUnit(cell: string = ''): boolean {
  return cell.length < 20 && !/\d/.test(cell) && mbpsPerUnit(cell) !== undefined;
}

/** The unit that stands behind a row's number, in its cell or in the next. */
export function unitBeside(row: Row, column: number): string | undefined {
  return [unitAtEnd.exec(row.cells[column] ?? '')?.[0], row.cells[column + 1]].find((text) => isUnit(text));
}

/** A column of rates in Mbps. `formatUnit` is the unit that the file's format prescribes. */
export function readRates(
  file: TraceFile,
  rows: Row[],
  column: number,
  formatUnit?: string,
): { mbps: number[]; isUnitAssumed: boolean } {
  const perRow = unitBeside(rows[0]!, column);
  const factor = columnFactor(file, column, perRow ?? formatUnit);
  const mbps = rows.map((row) => {
    const cell = row.cells[column] ?? '';
    const unit = perRow && unitBeside(row, column);
    const value = file.table.number(
      row,
      column,
      unit && cell.endsWith(unit) ? cell.slice(0, -unit.length).trim() : cell,
    );
    if (value < 0) file.refuse(`the rate ${quoted(cell)} is negative. Write 0 for an outage, or remove the row`, row);
    if (perRow && !unit && value > 0) file.refuse(`the rate has no unit such as ${perRow}. Add it`, row);
    return value * (unit ? mbpsPerUnit(unit)! : (factor ?? 1));
  });
  return { mbps, isUnitAssumed: factor === undefined };
}

/** For rates that were taken as Mbps for want of a unit. Above the likely range, every format has its warning. */
export function assumeMbps(file: TraceFile, meanMbps: number, timesAreMs: boolean): void {
  if (meanMbps < unremarkableMbps) return;
  file.isUnitAssumed = meanMbps < doubtfulMbps[timesAreMs ? 'withMs' : 'withSeconds'];
  if (file.isUnitAssumed || meanMbps > likelyMbps.to) return;
  const cause = `the rates have no unit, and as Mbps they average ${rounded(meanMbps)}`;
  file.warn(`${cause}. If they are kbps, give --unit kbps; --unit Mbps confirms this reading`);
}

/** One notice for all the files that state no unit, so that a folder of them does not bury the other warnings. */
export function noteAssumedUnit(paths: string[], warn: Warn): void {
  if (paths.length === 0) return;
  const files = paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : paths[0];
  const fix = 'If they are kbps, give --unit kbps; --unit Mbps confirms this reading';
  warn(`${files}: the rates have no unit, so they are read as Mbps. ${fix}.`);
}

/** Undefined when neither the file nor the user gives a unit. */
function columnFactor(file: TraceFile, column: number, ownUnit: string = ''): number | undefined {
  const { header, notes } = file.table;
  const name = file.table.nameOf(column);
  const stated = mbpsPerUnit(name) ?? mbpsPerUnit(ownUnit);
  const given = mbpsPerUnit(file.options.unit ?? '');
  if (stated && given && stated !== given) file.warn(`the file has its own unit, so ${file.options.unit} is not used`);
  const known = stated ?? given;
  if (known) return known;
  if (/\b([kmg]i?b|[kmg]?bytes?|bits?|packets?)\b/.test(wordsOf(name)) || /^[kmg]i?b$/i.test(name)) {
    file.refuse(`${quoted(name)} is an amount, not a rate. If it is per second, give its unit (--unit)`, header);
  }
  // "100 Mbps plan" in a title is a figure, not the column's unit.
  const noted = mbpsPerUnit(notes.replace(/\d ?[a-z/]+/gi, ''));
  if (noted && noted !== 1) file.warn('taking the unit from the text above the data. Give another with --unit');
  return noted;
}
