export type DecimalMark = '.' | ',';

const plain = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const grouped = {
  '.': /^[-+]?[1-9]\d{0,2}((,\d\d)*|(,\d{3})*),\d{3}(\.\d*)?$/,
  ',': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};
const longestNumber = 400;

/** The value of `1234.5`, `1,234.5` or `1 234.5`, or of the same with a decimal comma; NaN for anything else. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (cell.length > longestNumber) return NaN;
  if (mark === '.' && plain.test(cell)) return Number(cell);
  let text = cell.replace(/\u2212/g, '-').replace(/(?<=\d)[ '\u2019\u00a0\u2009\u202f](?=\d{3}(\D|$))/g, '');
  const separator = mark === '.' ? ',' : '.';
  if (grouped[mark].test(text)) text = text.replaceAll(separator, '');
  if (text.includes(separator)) return NaN;
  text = text.replace(',', '.');
  return plain.test(text) ? Number(text) : NaN;
}

export function looksLikeNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** The mark that the first telling cell has: `0,5` and `1,234.5` tell, `12` and `1,234` do not. */
export function decimalMarkOf(cells: Iterable<string>): DecimalMark | undefined {
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const [point, comma] = [!Number.isNaN(parseNumber(cell, '.')), !Number.isNaN(parseNumber(cell, ','))];
    if (point !== comma) return point ? '.' : ',';
  }
  return undefined;
}
