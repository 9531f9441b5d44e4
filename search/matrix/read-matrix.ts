import { UserError } from '../../campaign/user-error.ts';
import { decimalMarkOf, looksLikeNumber, parseNumber, type DecimalMark } from '../../traces/numbers.ts';
import { quoted } from '../../traces/message.ts';
import { columnName, findTable, namesHeading, readRows, type MatrixRow, type Refuse } from './layout.ts';

export interface UtilityMatrix {
  candidates: string[];
  /** From the header; without one, `condition-1` and so on. */
  conditions: string[];
  /** A row a candidate, a column a condition. */
  utilities: number[][];
}

/** Far above any utility, and far below where sums overflow. */
const maxMagnitude = 1e15;
const summaryName = /^((grand )?totals?|sum|mean|average|avg):?$/i;

/** Reads a table with a row a candidate: its name, then its utility on each condition. */
export function readMatrix(path: string): UtilityMatrix {
  const refuse: Refuse = (row, cause) => {
    throw new UserError(`${path}, line ${row.line}: ${cause}.`);
  };
  const { header, rows, width } = findTable(readRows(path, 'matrix'), refuse);
  if (rows.length === 0) {
    throw new UserError(`${path} holds no utilities. Each row needs a candidate's name, then a number a condition.`);
  }
  const mark = decimalMarkOf(rows.flatMap(({ cells }) => cells.slice(1)));
  const utilities = rows.map((row) => {
    if (row.cells.length > width)
      refuse(row, `${row.cells.length} cells, not ${width}. Quote a cell that holds the separator`);
    return Array.from({ length: width - 1 }, (_, index) => utilityAt(row, index + 1, mark, refuse));
  });
  const candidates = rows.map(({ cells }) => cells[0] ?? '');
  const numbered = Array.from({ length: width - 1 }, (_, index) => `condition-${index + 1}`);
  const conditions = header ? numbered.map((_, index) => header.cells[index + 1] ?? '') : numbered;

  const unnamed = candidates.every(looksLikeNumber) && candidates.some((name) => /[.,]/.test(name));
  if (unnamed && !namesHeading.test(header?.cells[0] ?? '')) {
    refuse(rows[0]!, 'column 1 holds utilities, not names. Add a column of names, or head this one "name"');
  }
  checkNames(candidates, (index, cause) => refuse(rows[index]!, `${columnName(rows[index]!, 0)} ${cause}`));
  if (header) checkNames(conditions, (index, cause) => refuse(header, `${columnName(header, index + 1)} ${cause}`));
  return { candidates, conditions, utilities };
}

function utilityAt(row: MatrixRow, column: number, mark: DecimalMark | undefined, refuse: Refuse): number {
  const cell = row.cells[column] ?? '';
  if (cell === '') refuse(row, `${columnName(row, column)} is empty. Fill it in or remove the row`);
  // With no telling cell in the file, the comma of 1,234 may mark decimals or thousands.
  const value = mark === undefined && cell.includes(',') ? NaN : parseNumber(cell, mark ?? '.');
  if (Math.abs(value) <= maxMagnitude) return value;
  const place = `${quoted(cell)} in ${columnName(row, column)}`;
  if (!Number.isNaN(value)) refuse(row, `${place} is too large for a utility. Correct it or remove the row`);
  if (looksLikeNumber(cell)) refuse(row, `the decimal mark of ${place} is unclear. Use points throughout`);
  return refuse(row, `${place} is not a number. Correct it or remove the row`);
}

function checkNames(names: string[], refuse: (index: number, cause: string) => never): void {
  const seen = new Set<string>();
  names.forEach((name, index) => {
    if (name === '') refuse(index, 'has no name. Give it one');
    if (name.includes('\ufffd')) refuse(index, 'has a name in an unknown encoding. Save the file as UTF-8');
    if (summaryName.test(name))
      refuse(index, `names a summary, ${quoted(name)}. Remove it, or rename it if it is data`);
    if (seen.has(name)) refuse(index, `repeats the name ${quoted(name)}. Make the names distinct`);
    seen.add(name);
  });
}
