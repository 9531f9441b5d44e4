import type { Finding } from './guard/finding.ts';
import type { Token } from './tokens.ts';

// A patch records a value of its own with CCFORGE_RECORD("Name", value). emulator/controller/hooks.h defines that.

export const recordMacro = 'CCFORGE_RECORD';
// The limits are those of emulator/controller/values.h.
const maxNames = 8;
const quotedName = /^"[A-Za-z]\w{0,30}"$/;

/** Only the plain form is allowed, as no other could be taken out of an exported patch. */
export function findBadRecord(tokens: readonly Token[]): Finding | undefined {
  const names = new Set<string>();
  for (const [index, { text, start }] of tokens.entries()) {
    if (text === 'ccforge_record') return { start, what: `Going round ${recordMacro}` };
    if (text !== recordMacro) continue;
    const [open, name = '', comma] = tokens.slice(index + 1, index + 4).map((token) => token.text);
    if (open !== '(' || !quotedName.test(name) || comma !== ',') {
      const form = `${recordMacro}("Name", value), with a name of up to 31 letters, digits and underscores,`;
      return { start, what: `A use of the macro other than ${form}` };
    }
    if (names.add(name).size > maxNames) return { start, what: `Recording more than ${maxNames} names` };
  }
  return undefined;
}
