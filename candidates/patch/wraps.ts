import { diffArrays } from 'diff';
import { type Source, targets } from '../../campaign/source.ts';
import { excerpt } from '../reply/rejected.ts';
import { loadParser, withoutAnnotations, withTree } from './parser.ts';
import { codeTokens } from './tokens.ts';
import { rewriteArithmetic, watchPrelude, wrapMarker } from './wrap-rewrite.ts';
import { looseMacros } from './wrap-sites.ts';

/**
 * The source with the arithmetic of its added lines watched for unsigned wrap-around, for which gcc has no sanitizer.
 * It computes the same, on the same line numbers, and reports on standard error.
 */
export async function instrumentWraps(stock: Source, source: Source): Promise<Source> {
  await loadParser();
  const { code, header } = source;
  const scope = { code, addedLines: addedLines(stock.code, code), looseMacros: looseMacros(`${header}\n${code}`) };
  const watched = withTree(blankAnnotations(code), (root) => rewriteArithmetic(root, scope));
  return watched === code ? source : { ...source, code: watchPrelude(code.split('\n').length) + watched };
}

/** One warning for each line that reported a wrap, in the order of the source as it was before `instrumentWraps`. */
export function wrapWarnings(stderr: string, source: Source): string[] {
  const lines = source.code.split('\n');
  const markers = stderr.matchAll(new RegExp(`${wrapMarker}(\\d+)\n`, 'g'));
  return [...new Set([...markers].map(([, line]) => Number(line)))]
    .sort((a, b) => a - b)
    .map((line) => `${targets[source.target].code}:${line}: unsigned wrap-around in ${excerpt(lines[line - 1] ?? '')}`);
}

interface Line {
  number: number;
  /** Without white space and comments. */
  text: string;
}

function codeLines(code: string): Line[] {
  const lines: Line[] = [];
  let [number, counted] = [1, 0];
  for (const { start, text } of codeTokens(code)) {
    for (; counted < start; counted++) if (code[counted] === '\n') number++;
    if (lines.at(-1)?.number !== number) lines.push({ number, text: '' });
    lines.at(-1)!.text += text;
  }
  return lines;
}

function addedLines(stock: string, code: string): Set<number> {
  const changes = diffArrays(codeLines(stock), codeLines(code), { comparator: (a, b) => a.text === b.text });
  const joined = (lines: Line[]): string => lines.map(({ text }) => text).join('');
  const added = changes.filter(({ added, value }, index) => {
    const before = changes[index - 1];
    const isOnlyReflowed = before?.removed && joined(before.value) === joined(value);
    return added && !isOnlyReflowed;
  });
  return new Set(added.flatMap(({ value }) => value.map(({ number }) => number)));
}

/** What the grammar can read, with everything in its place. */
function blankAnnotations(code: string): string {
  const tokens = codeTokens(code);
  const kept = new Set(withoutAnnotations(tokens));
  const characters = code.split('');
  for (const token of tokens) if (!kept.has(token)) characters.fill(' ', token.start, token.start + token.text.length);
  return characters.join('');
}
