import { quoted, type Row } from './table.ts';
import type { TraceFile } from './trace-file.ts';
import { mbpsPerUnit, wordsOf } from './units.ts';

const unitAtEnd = /[a-z][a-z/ ]{1,15}$/i;

/** The column that the user chose, counted from 0. */
export function chosenColumn(file: TraceFile): number | undefined {
  const { column } = file.options;
  if (column === undefined) return undefined;
  const { table } = file;
  const named = typeof column === 'string' ? table.columnNamed(column) : -1;
  const index = named < 0 && /^\d+$/.test(String(column)) ? Number(column) - 1 : named;
  if (index >= 0 && index < Math.max(table.width, table.header?.cells.length ?? 0)) return index;
  return file.refuse(`there is no column ${quoted(String(column))}. ${listColumns(file)}`, table.header);
}

export function listColumns({ table }: TraceFile): string {
  if (!table.header) return `It has ${table.width} columns and no header, so count from 1`;
  return `Its columns are ${table.header.cells.slice(0, 30).map(quoted).join(', ')}`;
}

export function isUnit(cell: string = ''): boolean {
  return cell.length < 20 && !/\d/.test(cell) && mbpsPerUnit(cell) !== undefined;
}

/** The unit that stands behind a row's number, in its cell or in the next. */
export function unitBeside(row: Row, column: number): string | undefined {
  return [unitAtEnd.exec(row.cells[column] ?? '')?.[0], row.cells[column + 1]].find((text) => isUnit(text));
}

/** A column of rates in Mbps. `formatUnit` is the unit that the file's format prescribes. */
export function readRates(file: TraceFile, rows: Row[], column: number, formatUnit?: string): number[] {
  const perRow = unitBeside(rows[0]!, column);
  const factor = columnFactor(file, column, perRow ?? formatUnit);
  return rows.map((row) => {
    const cell = row.cells[column] ?? '';
    const unit = perRow && unitBeside(row, column);
    const value = file.table.number(
      row,
      column,
      unit && cell.endsWith(unit) ? cell.slice(0, -unit.length).trim() : cell,
    );
    if (value < 0) file.refuse(`the rate ${quoted(cell)} is negative. Write 0 for an outage, or remove the row`, row);
    if (perRow && !unit && value > 0) file.refuse(`the rate has no unit such as ${perRow}. Add it`, row);
    return value * (unit ? mbpsPerUnit(unit)! : factor);
  });
}

function columnFactor(file: TraceFile, column: number, ownUnit: string = ''): number {
  const { header, notes } = file.table;
  const name = header?.cells[column] ?? '';
  const stated = mbpsPerUnit(name) ?? mbpsPerUnit(ownUnit);
  const given = mbpsPerUnit(file.options.unit ?? '');
  if (stated && given && stated !== given) file.warn(`the file has its own unit, so ${file.options.unit} is not used`);
  const known = stated ?? given;
  if (known) return known;
  if (/\b([kmg]i?b|[kmg]?bytes?|bits?|packets?)\b/.test(wordsOf(name)) || /^[kmg]i?b$/i.test(name)) {
    file.refuse(`${quoted(name)} is an amount, not a rate. If it is per second, give its unit (--unit)`, header);
  }
  // "100 Mbps plan" in a title is a figure, not the column's unit.
  const noted = mbpsPerUnit(notes.replace(/\d ?[a-z/]+/gi, '')) ?? 1;
  if (noted !== 1) file.warn('taking the unit from the text above the data. Give another with --unit');
  return noted;
}
