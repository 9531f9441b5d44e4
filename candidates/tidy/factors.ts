import type { Node } from 'web-tree-sitter';
import { unwrapped } from '../patch/functions.ts';

/** One step of `x * 3LL / 4`. */
export interface Factor {
  operator: '*' | '/';
  value: number;
  /** It ends in `LL`, which makes the arithmetic 64 bits wide from here on. */
  widens: boolean;
  /** What it is applied to, as that is written. */
  operand: Node;
}

/** The whole numbers that an expression ends in being multiplied and divided by, in their order. */
export function factorsOf(expression: Node): Factor[] {
  const node = unwrapped(expression);
  const [operand, operator, right] = node.type === 'binary_expression' ? node.children : [];
  const [, digits, suffix] = /^([1-9]\d{0,8})(LL)?$/.exec(right?.text ?? '') ?? [];
  if (!operand || !digits || (operator?.text !== '*' && operator?.text !== '/')) return [];
  return [...factorsOf(operand), { operator: operator.text, value: Number(digits), widens: !!suffix, operand }];
}

/** Nobody writes these on purpose: a suffix, a factor of 1, or parentheses that only part two like factors. */
export function isLeftover(factors: Factor[]): boolean {
  return factors.some(({ operator, value, widens, operand }, index) => {
    const before = factors[index - 1];
    const cancels = before?.operator === '*' && operator === '/' && before.value === value;
    const isNested = before?.operator === operator && operand.type === 'parenthesized_expression';
    return widens || value === 1 || cancels || isNested;
  });
}

type Step = Pick<Factor, 'operator' | 'value'>;

export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** All of them as one fraction in its lowest terms. It rounds once where they round at each division. */
export function productOf(factors: Step[]): [numerator: number, denominator: number] {
  const [top, bottom] = ['*', '/'].map((wanted) =>
    factors.reduce((product, { operator, value }) => (operator === wanted ? product * value : product), 1),
  ) as [number, number];
  return [top / gcd(top, bottom), bottom / gcd(top, bottom)];
}

/** The fewest steps that round as these do. `mayCancel` says that no product overflows. */
export function simplified(factors: Step[], mayCancel: boolean): Step[] {
  const steps = factors.filter(({ value }) => value !== 1);
  for (const [index, step] of steps.entries()) {
    const next = steps[index + 1];
    if (!next) break;
    const replaced = (...pair: Step[]): Step[] => simplified(steps.toSpliced(index, 2, ...pair), mayCancel);
    const [product, common] = [step.value * next.value, gcd(step.value, next.value)];
    if (step.operator === next.operator && product < 2 ** 31) return replaced({ ...step, value: product });
    if (mayCancel && step.operator === '*' && next.operator === '/' && common > 1) {
      return replaced({ ...step, value: step.value / common }, { ...next, value: next.value / common });
    }
  }
  return steps;
}
