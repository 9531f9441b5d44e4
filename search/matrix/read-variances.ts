import { UserError } from '../../campaign/user-error.ts';
import { decimalMarkOf, parseNumber } from '../../traces/numbers.ts';
import { quoted } from '../../traces/message.ts';
import { columnName, readRows, type MatrixRow, type Refuse } from './layout.ts';

/** In the order of the matrix's conditions. */
export interface ConditionFacts {
  rateVariances: number[];
  packets?: number[];
}

/** Reads a table with the columns condition, rateVariance and perhaps packets. It may list other conditions too. */
export function readVariances(path: string, conditions: string[]): ConditionFacts {
  const refuse: Refuse = (row, cause) => {
    throw new UserError(`${path}, line ${row.line}: ${cause}.`);
  };
  const all = readRows(path, 'file of variances');
  const header = all.find((row) => columnOf(row, 'condition') >= 0 && columnOf(row, 'ratevariance') >= 0);
  if (!header) throw new UserError(`${path} has no header with the columns condition and rateVariance. Add one.`);

  const nameColumn = columnOf(header, 'condition');
  const wanted = new Set(conditions);
  const byName = new Map<string, MatrixRow>();
  for (const row of all.filter(({ line }) => line > header.line)) {
    const name = row.cells[nameColumn] ?? '';
    if (!wanted.has(name)) continue;
    if (byName.has(name)) refuse(row, `${quoted(name)} is listed twice. Remove one row`);
    if (row.cells.length > header.cells.length)
      refuse(row, `${row.cells.length} cells, not ${header.cells.length}. Quote a cell that holds the separator`);
    byName.set(name, row);
  }
  const missing = conditions.find((name) => !byName.has(name));
  if (missing !== undefined) throw new UserError(`${path} has no row for the condition ${quoted(missing)}. Add one.`);

  const rows = conditions.map((name) => byName.get(name)!);
  const [varianceColumn, packetsColumn] = [columnOf(header, 'ratevariance'), columnOf(header, 'packets')];
  const mark = decimalMarkOf(rows.flatMap(({ cells }) => [cells[varianceColumn] ?? '', cells[packetsColumn] ?? '']));
  const numbersIn = (column: number): number[] =>
    rows.map((row) => {
      const cell = row.cells[column] ?? '';
      // With no telling cell in the file, the comma of 1,234 may mark decimals or thousands.
      const value = mark === undefined && cell.includes(',') ? NaN : parseNumber(cell, mark ?? '.');
      if (value >= 0 && value < Infinity) return value;
      return refuse(row, `${quoted(cell)} in ${columnName(row, column)} must be a number of at least 0, such as 1.5`);
    });
  const packets = packetsColumn >= 0 ? numbersIn(packetsColumn) : undefined;
  if (packets?.every((count) => count === 0)) refuse(header, 'all packets are 0. Fill the column in or remove it');
  return { rateVariances: numbersIn(varianceColumn), packets };
}

function columnOf({ cells }: MatrixRow, heading: string): number {
  return cells.findIndex((cell) => cell.toLowerCase().replace(/[ _-]/g, '') === heading);
}
