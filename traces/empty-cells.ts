import { evenSample, type Row } from './cells.ts';
import { isFigure, isMissing } from './header.ts';

interface Span {
  start: number;
  end: number;
}

/**
 * Where blanks separate the cells, an empty one leaves no mark, and the next would take its place. This puts the empty
 * cells back into the rows that are shorter than `width`. A cell whose column stays in doubt is left empty too.
 */
export function withEmptyCells(rows: Row[], lines: string[], width: number): Row[] {
  const full = evenSample(rows.filter((row) => row.cells.length === width));
  const lineOf = (row: Row): string => lines[row.line - 1]!;
  if (width < 3 || full.length === 0) return rows;
  const hasSingleBlanks = full.every((row) => lineOf(row) === row.cells.join(' '));
  const columns = hasSingleBlanks ? undefined : alignedColumns(full.map((row) => spansOf(row, lineOf(row))));
  const model = full.findLast((row) => !row.cells.some(isMissing)) ?? full[0]!;
  return rows.map((row) => {
    if (row.cells.length >= width || row.cells.length < 2) return row;
    const split = hasSingleBlanks ? lineOf(row).split(' ') : [];
    const cells = split.length === width ? split : columns && byPosition(row, spansOf(row, lineOf(row)), columns);
    return cells ? { ...row, cells } : byKind(row, model);
  });
}

function spansOf({ cells }: Row, line: string): Span[] {
  let end = 0;
  return cells.map((cell) => {
    const start = Math.max(end, line.indexOf(cell, end));
    end = start + cell.length;
    return { start, end };
  });
}

/** The characters that each column takes up, if the rows keep their cells under each other. */
function alignedColumns(rows: Span[][]): Span[] | undefined {
  const columns = rows[0]!.map((_, column) => ({
    start: Math.min(...rows.map((spans) => spans[column]!.start)),
    end: Math.max(...rows.map((spans) => spans[column]!.end)),
  }));
  const isPadded = rows.some((spans) => spans.some(({ start }, column) => start > (spans[column - 1]?.end ?? 0) + 1));
  const areApart = columns.every(({ start }, column) => column === 0 || start >= columns[column - 1]!.end);
  return isPadded && areApart ? columns : undefined;
}

function byPosition(row: Row, spans: Span[], columns: Span[]): string[] | undefined {
  const cells = columns.map(() => '');
  for (const [index, { start, end }] of spans.entries()) {
    const [column, other] = [...columns.keys()].filter(
      (each) => start < columns[each]!.end && end > columns[each]!.start,
    );
    if (column === undefined || other !== undefined || cells[column] !== '') return undefined;
    cells[column] = row.cells[index]!;
  }
  return cells;
}

/** Figures go under figures and words under words. A cell is certain if packing to the left and to the right agree. */
function byKind(row: Row, model: Row): Row {
  const packed = (cells: string[], kinds: string[]): string[] | undefined => {
    let next = 0;
    const fits = (cell: string | undefined, kind: string): boolean =>
      cell !== undefined && (isMissing(cell) || isFigure(cell) === isFigure(kind));
    const placed = kinds.map((kind) => (fits(cells[next], kind) ? cells[next++]! : ''));
    return next === cells.length ? placed : undefined;
  };
  const [[first = '', ...cells], kinds] = [row.cells, model.cells.slice(1)];
  const [left, right] = [packed(cells, kinds), packed(cells.toReversed(), kinds.toReversed())?.reverse()];
  if (!left || !right) return row;
  const certain = left.map((cell, column) => (cell === right[column] ? cell : ''));
  return { ...row, cells: [first, ...certain], hasLostCells: certain.filter(Boolean).length < cells.length };
}
