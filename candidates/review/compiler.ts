import type { Finding } from '../../campaign/finding.ts';
import type { Diagnosis, Diagnostic } from '../../emulator/toolchain/diagnose.ts';
import type { Change } from './change.ts';
import { floatingPoint } from './floating-point.ts';

const conversion = /^conversion (?:from '(.+?)'(?: \{aka '(.+?)'\})? to '(.+?)'|to '(.+?)'.* from '(.+?)')/;

/** gcc also objects where a bit-field is narrower than its type, and Microsoft's compiler does not. */
function narrowing({ file, line, message }: Diagnostic): Finding[] {
  const [, from = '', , to = ''] = conversion.exec(message) ?? [];
  if (/:\d+$/.test(to) && !/64|long/.test(from)) return [];
  const what = from ? `${from} becomes ${to.replace(/:\d+$/, '')}` : 'a value is narrowed';
  return [{ kind: 'narrowing', file, line, message: `${what} without a cast, which /W4 rejects on Windows` }];
}

const unique = (findings: Finding[]): Finding[] => [
  ...new Map(findings.map((each) => [JSON.stringify(each), each])).values(),
];

/** Warnings, narrowing and floating point. `stockConversions` are those that stock has, and Windows accepts. */
export function compilerFindings(change: Change, diagnosis: Diagnosis, stockConversions: Diagnostic[]): Finding[] {
  const floating = floatingPoint(change, diagnosis.intermediateCode);
  const codeAt = ({ code }: Change['source'], line: number): string =>
    code.split('\n')[line - 1]?.replace(/\/\/.*|[\s()]/g, '') ?? '';
  const inStock = new Set(stockConversions.map(({ line, message }) => `${codeAt(change.stock, line)} ${message}`));
  const conversions = diagnosis.conversions.filter(
    ({ file, line, message }) =>
      !inStock.has(`${codeAt(change.source, line)} ${message}`) &&
      !(/'(long )?double'|'float'/.test(message) && floating.some((each) => each.file === file && each.line === line)),
  );
  const warnings = diagnosis.warnings.map(({ file, line, message, option }): Finding => {
    return { kind: 'warning', file, line, message: option ? `${message} (${option})` : message };
  });
  return unique([...warnings, ...floating, ...conversions.flatMap(narrowing)]);
}
