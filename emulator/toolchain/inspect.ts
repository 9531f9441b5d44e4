import type { Rejection, Source } from '../../campaign/source.ts';
import type { CandidateKit } from './headers.ts';
import { writtenAs } from './written-name.ts';

const maths = [
  'a?(sin|cos|tan)h?|atan2|sincos|exp(2|10|m1)?|log(2|10|1p|b)?|ilogb|pow|sqrt|cbrt|hypot|erfc?|tgamma',
  'fabs|floor|ceil|trunc|l{0,2}round|l{0,2}rint|nearbyint|fmod|remainder|fmin|fmax|fdim|fma|copysign',
  'frexp|ldexp|modf|scalbn|nextafter',
].join('|');
// All of these work on their arguments alone. The names with underscores are the compiler's own arithmetic.
const pure = new RegExp(
  `^((${maths})[fl]?|mem(set|cpy|move|cmp)|l{0,2}abs|l{0,2}div|qsort|_GLOBAL_OFFSET_TABLE_|__\\w+[sdtx][ifc]\\d?)$`,
);
const plainSection = /^(\.rela)?\.(text|rodata|data|bss|comment|note|eh_frame|sframe|symtab|strtab|shstrtab)(\.|$)/;
const maxStaticBytes = 4 * 2 ** 20;

/** Judges a compiled candidate by `readelf --wide --sections --symbols`. */
export function inspectObject(
  listing: string,
  { takenNames, imports }: CandidateKit,
  source: Source,
): Rejection | undefined {
  const refused = (reason: string): Rejection => ({ status: 'refused', reason });
  let bytes = 0;
  const sections = listing.matchAll(/^ *\[ *[1-9]\d*\] (\S+) +\S+ +\w+ \w+ (\w+)(?: \w+ +(W))?/gm);
  for (const [, name = '', size = '', writable] of sections) {
    if (!plainSection.test(name)) return refused(`it has a section ${name}, but may hold only code and data`);
    // The emulator looks for static variables only among the data.
    if (writable && !/^\.(data|bss)/.test(name)) return refused(`it keeps variables in the section ${name}`);
    bytes += parseInt(size, 16);
  }
  if (bytes > maxStaticBytes) return refused(`its code and static data take ${bytes} bytes, and the limit is 4 MB`);

  const symbols = listing.matchAll(/^ *\d+: \w+ +\w+ (\w+) +(\w+) +\w+ +(\w+) (.+)$/gm);
  for (const [, type, binding, section, name = ''] of symbols) {
    if (type === 'IFUNC') return refused(`${name} would run while it is loaded`);
    if (section !== 'UND') {
      if (binding !== 'LOCAL' && takenNames.has(name)) {
        return refused(`it defines ${name}, which MsQuic or the C library defines: rename it`);
      }
    } else if (!imports.has(name) && !pure.test(name)) {
      if (!takenNames.has(name)) return { status: 'uncompilable', reason: `it uses ${name}, which is defined nowhere` };
      const hint = /^[sl]?rand/.test(name)
        ? 'CxPlatRandom gives random numbers'
        : 'it may use maths and memory functions';
      return refused(`it uses ${writtenAs(name, source)}, which a controller may not; ${hint}`);
    }
  }
  return undefined;
}
