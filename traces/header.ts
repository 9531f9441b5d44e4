import type { Row } from './cells.ts';
import { isClockTime, isZoneName } from './clock.ts';

/** What programs and spreadsheets write where a number is missing. */
export const missingValue = /^(nan|-?inf(inity)?|n\/?a|null|none|#[a-z/0]+[!?]|#n\/a)$/i;
const unitOnly = /^(-*|[([].{0,12}[)\]]|m?s|sec|[kmg]?(bps|b(it)?s?\/s(ec)?))$/i;
const dateOnly = /^\d+[-./]\d+[-./]\d+$/;

/** An empty cell, or one that stands for no value, perhaps with a unit: `NaN`, `-`, `N/A Mbps`. */
export function isMissing(cell: string = ''): boolean {
  return /^([-?\u2013\u2014]{0,3}|-?nan|#?n\/?a|<na>|null|nil|none)( [kmg]?b[a-z/]+)?$/i.test(cell);
}

/** A number, a time, or a number with its unit. */
export function isValue(cell: string): boolean {
  return /^[-+\u2212]?[.,]?\d[-+\u2212\d\s.,:/_'\u2019eETZ]*([AP]M|UTC|m?s|[kKmMgG]?[bB][a-z/]*)?$/.test(cell);
}

/** A value, or a time with words in it. */
export function isFigure(cell: string = ''): boolean {
  return isValue(cell) || isClockTime(cell);
}

export function filledWidth(row: Row): number {
  return row.cells.findLastIndex((cell) => cell !== '') + 1;
}

/**
 * Tells data from the titles and names above it, in a table whose rows lead with a value or with a name.
 * A damaged first row counts as data, so that it is refused and not dropped as a title.
 */
export function isData(row: Row, width: number, leadsWithValue: boolean): boolean {
  const [first, ...others] = row.cells as [string, ...string[]];
  const values = others.filter(isValue).length;
  if (!leadsWithValue) return values > 0 && values * 4 >= width - 8;
  if (missingValue.test(first)) return true;
  const restIsData = width > 1 && (values >= width - 1 || (width === 2 && /^[kmg]?b[a-z]*\/s/i.test(others[0] ?? '')));
  if (!isValue(first) && !(values > 0 && isClockTime(first)))
    return restIsData && /^$|\s[\d.]+$/.test(first.slice(-40));
  if (filledWidth(row) === 1) return width === 1 || !dateOnly.test(first);
  return filledWidth(row) === width || others.every((cell) => cell === '' || isValue(cell));
}

/** Whether a row is like a row of data but for the cells that it lacks, which would make it pass for a title. */
export function resemblesData(row: Row, data: Row): boolean {
  const shape = (cell: string = ''): string => cell.replace(/\d+([.,]\d+)?/g, '0');
  const isSameFigure = (cell: string, column: number): boolean =>
    isFigure(cell) && shape(cell) === shape(data.cells[column]);
  const fits = (cell: string, column: number): boolean =>
    isMissing(cell) || isMissing(data.cells[column]) || isSameFigure(cell, column) || !isFigure(data.cells[column]);
  return row.cells.some(isSameFigure) && row.cells.every(fits);
}

/** Where blanks separate cells, a date and its time are one cell with two names, and a zone is a cell with none. */
export function alignedHeader(header: Row, data: Row): Row {
  const time = data.cells.findIndex(isClockTime);
  const { cells } = header;
  if (time < 0) return header;
  const hasTwoNames =
    /^(date|day) time/i.test(cells.slice(time, time + 2).join(' ')) && /\d \d/.test(data.cells[time]!);
  if (cells.length === data.cells.length + 1 && hasTwoNames) return { ...header, cells: cells.toSpliced(time, 1) };
  if (cells.length === data.cells.length - 1 && isZoneName(data.cells[time + 1] ?? '')) {
    return { ...header, cells: cells.toSpliced(time + 1, 0, 'zone') };
  }
  return header;
}

/** The last row above the data, joined to the one before if it only holds units. */
export function headerOf(rows: Row[]): Row | undefined {
  const named = rows.filter((row) => !row.cells.every((cell) => /^[-=:]*$/.test(cell)));
  const [names, last] = [named.at(-2), named.at(-1)];
  const units = last?.cells.filter((cell) => unitOnly.test(cell)) ?? [];
  if (!names || !last || units.length < last.cells.length * 0.6) return last;
  if (filledWidth(names) < filledWidth(last)) return last;
  const unit = (column: number): string => (/[^-]/.test(last.cells[column] ?? '') ? ` (${last.cells[column]})` : '');
  return { line: names.line, cells: names.cells.map((name, column) => name + unit(column)) };
}

export function isTotal(row: Row): boolean {
  return /^(grand )?(totals?|sum|average|avg|mean):?$/i.test(row.cells[0]!);
}
