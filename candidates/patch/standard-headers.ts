import type { Item } from './outline.ts';
import type { Token } from './tokens.ts';

/** Headers that declare only types, limits and arithmetic, or nothing that MsQuic has not included already. */
export const harmlessHeaders = [
  ...['assert.h', 'float.h', 'inttypes.h', 'limits.h', 'math.h', 'stdalign.h'],
  ...['stdbool.h', 'stddef.h', 'stdint.h', 'stdlib.h', 'string.h'],
];

const mathsFunction = new RegExp(
  '^(?:(?:a?(?:sin|cos|tan)h?|atan2|sincos|exp(?:2|10|m1)?|log(?:2|10|1p|b)?|ilogb|pow|sqrt|cbrt|hypot|erfc?|' +
    '[lt]gamma|ceil|floor|trunc|l{0,2}(?:round|rint)|nearbyint|fabs|fmod|fmin|fmax|fdim|fma|remainder|remquo|' +
    'copysign|nan|nextafter|frexp|ldexp|modf|scalbl?n)[fl]?|isnan|isinf|isfinite|isnormal|signbit|fpclassify)$',
);

const providers: [header: string, names: RegExp][] = [
  ['math.h', /^(M_(E|LOG2E|LOG10E|LN2|LN10|PI|PI_[24]|[12]_PI|2_SQRTPI|SQRT2|SQRT1_2)|INFINITY|NAN|HUGE_VAL[FL]?)$/],
  ['float.h', /^(FLT|L?DBL)_(MAX|MIN|EPSILON)$/],
];

/** Whether the code calls the maths library, leaving out functions of those names that are in `defined`. */
export function callsMaths(tokens: readonly Token[], defined: ReadonlySet<string> = new Set()): boolean {
  return tokens.some(
    ({ text }, index) => tokens[index + 1]?.text === '(' && mathsFunction.test(text) && !defined.has(text),
  );
}

/** The standard headers that the items need beyond what MsQuic includes. */
export function neededHeaders(items: readonly Item[], defined: ReadonlySet<string>): string[] {
  const needs = ({ uses, tokens }: Item, header: string, provides: RegExp): boolean =>
    uses.some((name) => provides.test(name) && !defined.has(name)) ||
    (header === 'math.h' && callsMaths(tokens, defined));
  return providers
    .filter(([header, provides]) => items.some((item) => needs(item, header, provides)))
    .map(([header]) => header);
}
