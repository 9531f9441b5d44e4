import type { Source } from '../../campaign/source.ts';

/** For each symbol, the names that gcc or the C library's headers turn into it. */
const origins: [symbol: RegExp, written: RegExp][] = [
  [/^(puts|putchar)$/, /^v?printf$/],
  [/^(fputs|fputc|fwrite)$/, /^(v?fprintf|fputs)$/],
  [/^(putc|stdout|vfprintf)$/, /^(putchar|v?printf)$/],
  [/^(getc|stdin)$/, /^getchar$/],
  [/^(strcpy|stpcpy|strlen|strcat)$/, /^(sn?printf|strn?cat|stpcpy|strcpy|strr?chr|strcspn)$/],
  [/^(strchr|strrchr)$/, /^(strstr|strpbrk|r?index|strrchr)$/],
  [/^strcmp$/, /^strncmp$/],
  [/^(malloc|calloc)$/, /^(realloc|malloc)$/],
  [/^strto(l|ll|d)$/, /^ato(i|l|ll|f)$/],
  [/^__assert\w*$/, /^assert(_perror)?$/],
  [/^__errno_location$/, /^errno$/],
  [/^__ctype_\w+$/, /^(is(alnum|alpha|blank|cntrl|x?digit|graph|lower|print|punct|space|upper)|to(lower|upper))$/],
];

const commentOrLiteral = /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** What a source calls the symbol that its object imports: gcc compiles `printf("Hi\n")` as a call to `puts`. */
export function writtenAs(symbol: string, { code, header }: Source): string {
  const names = new Set(`${header}\n${code}`.replace(commentOrLiteral, ' ').match(/\w+/g));
  const plain = symbol.replace(/^__isoc\d\d_|^__xpg_|^_IO_|^_(?=setjmp)|64$/g, '');
  const written =
    [symbol, plain].find((name) => names.has(name)) ??
    [...names].find((name) => origins.some(([from, to]) => from.test(plain) && to.test(name)));
  return written ?? `a macro or function that needs ${symbol}`;
}
