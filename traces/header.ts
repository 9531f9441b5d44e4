import type { Row } from './cells.ts';

/** What programs and spreadsheets write where a number is missing. */
export const missingValue = /^(nan|-?inf(inity)?|n\/?a|null|none|#[a-z/0]+[!?]|#n\/a)$/i;
const unitOnly = /^(-*|[([].{0,12}[)\]]|m?s|sec|[kmg]?(bps|b(it)?s?\/s(ec)?))$/i;
const dateOnly = /^\d+[-./]\d+[-./]\d+$/;

/** A number, a time, or a number with its unit. */
export function isValue(cell: string): boolean {
  return /^[-+\u2212]?[.,]?\d[-+\u2212\d\s.,:/_'\u2019eETZ]*([AP]M|UTC|m?s|[kKmMgG]?[bB][a-z/]*)?$/.test(cell);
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
  if (!isValue(first)) return restIsData && /^$|\s[\d.]+$/.test(first.slice(-40));
  if (filledWidth(row) === 1) return width === 1 || !dateOnly.test(first);
  return filledWidth(row) === width || others.every((cell) => cell === '' || isValue(cell));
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
