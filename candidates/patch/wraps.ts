import { type Source, targets } from '../../campaign/source.ts';
import { excerpt } from '../reply/rejected.ts';
import { addedLines } from './added-lines.ts';
import { blankAnnotations, loadParser, withTree } from './parser.ts';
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
