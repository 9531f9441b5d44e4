import type { Source } from '../../campaign/source.ts';
import type { Finding } from './guard/finding.ts';
import { codeTokens, endOf, type Token } from './tokens.ts';

// A patch records a value of its own with CCFORGE_RECORD("Name", value). emulator/controller/hooks.h defines that.

const macro = 'CCFORGE_RECORD';
// The limits are those of emulator/controller/values.h.
const maxNames = 8;
const quotedName = /^"[A-Za-z]\w{0,30}"$/;

/** Only the plain form is allowed, as no other could be taken out of an exported patch. */
export function findBadRecord(tokens: readonly Token[]): Finding | undefined {
  const names = new Set<string>();
  for (const [index, { text, start }] of tokens.entries()) {
    if (text === 'ccforge_record') return { start, what: `Going round ${macro}` };
    if (text !== macro) continue;
    const [open, name = '', comma] = tokens.slice(index + 1, index + 4).map((token) => token.text);
    if (open !== '(' || !quotedName.test(name) || comma !== ',') {
      const form = `${macro}("Name", value), with a name of up to 31 letters, digits and underscores,`;
      return { start, what: `A use of the macro other than ${form}` };
    }
    if (names.add(name).size > maxNames) return { start, what: `Recording more than ${maxNames} names` };
  }
  return undefined;
}

/** The value stays, as `(void)(value)`: it may have an effect, or be the only use of a variable. */
function strip(text: string): string {
  const tokens = codeTokens(text);
  return tokens.reduceRight(
    (rest, { text: word, start }, index) =>
      word === macro
        ? `${rest.slice(0, start)}(void)(${rest.slice(endOf(tokens[index + 3]!)).replace(/^ +/, '')}`
        : rest,
    text,
  );
}

/** The same controller for plain MsQuic, which lacks the macro. */
export function withoutRecords(source: Source): Source {
  return { ...source, code: strip(source.code), header: strip(source.header) };
}
