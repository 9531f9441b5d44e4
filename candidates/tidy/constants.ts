import type { Node } from 'web-tree-sitter';
import { argumentsOf, unwrapped } from '../patch/functions.ts';
import type { Names } from './names.ts';
import { isWide, localNamed, typeOf, withDefinition } from './types.ts';

const intLimit = 2 ** 31;
const microsecondsIn: Record<string, number> = { S_TO_US: 1e6, MS_TO_US: 1e3 };
const castLimits: Record<string, number> = {
  uint8_t: 2 ** 8,
  uint16_t: 2 ** 16,
  int: intLimit,
  int32_t: intLimit,
  uint32_t: 2 ** 32,
  int64_t: Infinity,
  uint64_t: Infinity,
};
const operations: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.floor(a / b),
};

function computed(node: Node, names: Names): number | undefined {
  const field = (name: string): number => valueOf(node.childForFieldName(name)!, names) ?? NaN;
  if (node.type === 'number_literal') return /^(0|[1-9]\d*)u?(ll)?$/i.test(node.text) ? parseInt(node.text) : undefined;
  if (node.type === 'identifier') {
    return localNamed(node) ? undefined : withDefinition(node.text, names, (value) => valueOf(value, names));
  }
  if (node.type === 'cast_expression') {
    const value = field('value');
    return value < (castLimits[node.childForFieldName('type')!.text] ?? 0) ? value : undefined;
  }
  const unit = node.type === 'call_expression' && microsecondsIn[node.firstChild!.text];
  const operation = node.type === 'binary_expression' && operations[node.childForFieldName('operator')!.text];
  if (!unit && !operation) return undefined;
  const value = operation
    ? operation(field('left'), field('right'))
    : (valueOf(argumentsOf(node)[0]!, names) ?? NaN) * Number(unit);
  return value < intLimit || isWide(typeOf(node, names)) ? value : undefined;
}

/** The value of a whole-number expression, if it is constant, never negative and never overflows. */
export function valueOf(node: Node, names: Names): number | undefined {
  const value = computed(unwrapped(node), names);
  return Number.isSafeInteger(value) && value! >= 0 ? value : undefined;
}

/** A number in the style of the expression that it came from: `S_TO_US(10)`, `24ULL * 1000 * 1000` or plain. */
function plainNumber(value: number, from: string): string {
  if (value >= intLimit) return `${value}ULL`;
  const macro = Object.keys(microsecondsIn).find((name) => value % microsecondsIn[name]! === 0);
  if (macro && from.includes('_TO_US(')) return `${macro}(${value / microsecondsIn[macro]!})`;
  let [digits, thousands] = [value, ''];
  for (let left = from.match(/\* 1000\b/g)?.length ?? 0; left > 0 && digits > 0 && digits % 1000 === 0; left--) {
    [digits, thousands] = [digits / 1000, `${thousands} * 1000`];
  }
  return `${digits}${from.includes('ULL') ? 'ULL' : ''}${thousands}`;
}

export const fractionOf = (operand: string, numerator: number, denominator: number): string =>
  `${operand}${numerator === 1 ? '' : ` * ${numerator}`}${denominator === 1 ? '' : ` / ${denominator}`}`;

const roundDenominators = [1, 2, 3, 4, 5, 8, 10, 16, 100, 1000, 10_000];

/**
 * A constant expression as one number, or as one fraction of the one name in it. `factor` is the fraction to prefer.
 * Undefined if there is no such form that stays within an int.
 */
export function plainConstant(node: Node, factor: [number, number], names: Names): string | undefined {
  const value = valueOf(node, names);
  const [unit, other] = node.descendantsOfType('identifier').filter(({ text }) => !microsecondsIn[text]);
  if (value === undefined || other) return undefined;
  if (!unit) return plainNumber(value, node.text);
  const size = valueOf(unit, names)!;
  const fractions = [factor, ...roundDenominators.map((bottom) => [Math.ceil((value * bottom) / size), bottom])];
  const found = fractions.find(
    ([top, bottom]) => size * top! < intLimit && Math.floor((size * top!) / bottom!) === value,
  );
  return found && fractionOf(unit.text, found[0]!, found[1]!);
}
