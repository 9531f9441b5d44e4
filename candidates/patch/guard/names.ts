import type { Token } from '../tokens.ts';
import { isHarmlessAttribute } from './attributes.ts';
import type { Finding } from './finding.ts';

const forbidden: [pattern: RegExp, what: string][] = [
  [/^(asm|__asm|__asm__)$/, 'Inline assembly'],
  [/^(_Pragma|__pragma)$/, 'A pragma'],
  [/^(_Thread_local|thread_local|__thread)$/, 'Thread-local storage'],
  [/^__(DATE|TIME|TIMESTAMP)__$/, "The build's date or time"],
  [/^__has_(include|embed)/, 'Probing for files'],
  [/^(alloca|strn?dupa)$/, 'A builtin that moves the stack'],
];

const harmlessBuiltin = new RegExp(
  '^__builtin_(?:(?:clz|ctz|clrsb|ffs|popcount|parity)l{0,2}|bswap(?:16|32|64)|[su]?(?:add|sub|mul)l{0,2}_overflow|' +
    'l{0,2}abs|(?:fabs|sqrt|cbrt|powi?|exp2?|log(?:2|10|1p)?|sin|cos|tanh?|floor|ceil|round|fmin|fmax|inf|nan)[fl]?|' +
    'isnan|isinf|isfinite|expect|unreachable|constant_p|offsetof|mem(?:set|cpy|move|cmp))$',
);
const harmlessExtension = new RegExp(
  '^__(?:u?int128(?:_t)?|(?:attribute|typeof|inline|restrict|alignof)(?:__)?|auto_type|extension__|forceinline|' +
    'fallthrough|analysis_assume|func__|FUNCTION__|VA_ARGS__|cplusplus|GNUC__|clang__|SIZEOF_INT128__)$',
);

/**
 * Refuses the compiler's own vocabulary but for a harmless part. That also closes libc's macros that paste tokens or
 * expand to attributes and assembly: all of them begin with two underscores.
 */
export function findForbiddenName(tokens: readonly Token[], ownNames: ReadonlySet<string>): Finding | undefined {
  for (const { kind, text, start } of tokens) {
    // After a letter that is not ASCII, what reads as a number here is the tail of a name and then more tokens.
    const names = kind === 'name' ? [text] : kind === 'number' ? text.split(/[.+-]/) : [];
    for (const name of names) {
      const what = objection(name, ownNames);
      if (what) return { start, what };
    }
  }
  return undefined;
}

function objection(name: string, ownNames: ReadonlySet<string>): string | undefined {
  if (!/^[_ast]/.test(name)) return undefined;
  const rule = forbidden.find(([pattern]) => pattern.test(name));
  if (rule || !name.startsWith('__')) return rule?.[1];
  if (harmlessBuiltin.test(name) || harmlessExtension.test(name) || isHarmlessAttribute(name) || ownNames.has(name)) {
    return undefined;
  }
  return name.startsWith('__builtin_')
    ? 'A builtin other than for arithmetic and bits'
    : 'A name that begins with `__`';
}
