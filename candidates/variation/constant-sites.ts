import type { Item } from '../patch/outline.ts';
import { closingIndex, endOf, type Token } from '../patch/tokens.ts';
import { isPlainNumber, nearbyNumber, oneLine, scaled, type Site } from './mutation.ts';
import { influenceOf, isBookkeeping, isNumericType } from './quantities.ts';

/** A constant acts wherever it is used, and an expression in one place. */
const reach = 3;

/** The values of a file-level constant: one site for a number, and one for each entry of a table. */
export function constantSites(item: Item, all: readonly Item[]): Site[] {
  const name = item.names[0]!;
  if (item.names.length !== 1 || isBookkeeping(name) || !isTunable(name, all)) return [];
  const values = item.kind === 'macro' ? macroValue(item) : variableValues(item);
  return values.map((tokens) => {
    const [start, end] = [tokens[0]!.start, endOf(tokens.at(-1)!)];
    const text = oneLine(item.text.slice(start, end));
    return {
      start,
      end,
      weight: (reach * Math.max(1, influenceOf(name))) / Math.sqrt(values.length),
      rewrite: (random) => (isPlainNumber(text) ? nearbyNumber(text, random) : scaled(text, random)),
    };
  });
}

/** Something must use it, and nothing may depend on its exact value, as an array's length or an assertion does. */
function isTunable(name: string, all: readonly Item[]): boolean {
  const pins = ({ tokens }: Item): boolean =>
    tokens.some(({ text }, index) => {
      if (text !== name) return false;
      const [before, earlier] = [tokens[index - 1]?.text, tokens[index - 2]?.text ?? ''];
      return before === '[' || (before === '(' && /STATIC_ASSERT/i.test(earlier));
    });
  const users = all.filter(({ uses, names }) => uses.includes(name) && !names.includes(name));
  return users.length > 0 && !users.some(pins);
}

function macroValue({ tokens }: Item): Token[][] {
  const value = tokens.slice(3, -1);
  return value.length === 1 && isPlainNumber(value[0]!.text) ? [value] : [];
}

function variableValues({ tokens }: Item): Token[][] {
  const operator = tokens.findIndex(({ text }) => text === '=');
  const head = tokens.slice(0, Math.max(operator, 0)).map(({ text }) => text);
  if (!head.includes('const') || head.includes('*') || !head.some(isNumericType)) return [];
  if (tokens[operator + 1]!.text !== '{') return [tokens.slice(operator + 1, -1)].filter((value) => value.length > 0);
  const entries: Token[][] = [[]];
  for (let index = operator + 2; index < tokens.length - 2; index++) {
    const last = tokens[index]!.text === '(' ? closingIndex(tokens, index) : index;
    if (/^[{[#]$/.test(tokens[index]!.text)) return [];
    if (tokens[index]!.text === ',') entries.push([]);
    else entries.at(-1)!.push(...tokens.slice(index, last + 1));
    index = last;
  }
  return entries.filter((entry) => entry.length > 0);
}
