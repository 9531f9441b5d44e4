import type { Node } from 'web-tree-sitter';
import type { Finding } from '../../campaign/finding.ts';
import { targets } from '../../campaign/source.ts';
import { lineAt } from '../patch/added-lines.ts';
import { parts } from '../patch/diff.ts';
import { blankAnnotations, withTree } from '../patch/parser.ts';
import type { Change } from './change.ts';

type Written = Pick<Finding, 'line' | 'message'>;

const floatingType = /\b(double|float)(_t)?\b|\b_Float\d+/;
const floatingLiteral = /^[-+]?(0x[\da-f.]+p|\d*\.|\d+e)/i;
const kernel = 'which the Windows kernel build cannot have';

/** The lines that compute in floating point at run time, whatever macro or typedef brought it in. */
function computingLines(intermediateCode: string, file: string): number[] {
  const lines = new Set<number>();
  for (const body of intermediateCode.split(/^;; Function /m)) {
    const declared = body.matchAll(
      /(?:^ +|[(,] ?)(?:(?:static|const|volatile|long) )*(?:double|float) ([\w.]+)[;,)]/gm,
    );
    const floating = new Set([...declared].map(([, name]) => name));
    for (const [, inFile, line, statement] of body.matchAll(/^ +\[(?:\S*\/)?([\w.]+):(\d+):\d+[^\]]*\] (.*)/gm)) {
      const words = statement!.match(/\d\.\d+e[-+]\d+|[A-Za-z_][\w.]*/g) ?? [];
      const isFloating = (word: string): boolean =>
        /^\d|^(double|float)$/.test(word) || floating.has(word) || floating.has(word.replace(/_\d+$/, ''));
      if (inFile === file && words.some(isFloating)) lines.add(Number(line));
    }
  }
  return [...lines];
}

function isCast(node: Node | null): boolean {
  return node !== null && (node.type === 'cast_expression' || isCast(node.parent));
}

/** Floating-point state, and constants that become integers with no cast. With one, the compiler leaves no trace. */
function writtenIn(text: string): Written[] {
  return withTree(blankAnnotations(text), (root) => {
    const at = (node: Node, message: string): Written => ({ line: lineAt(text, node.startIndex), message });
    const state = root
      .descendantsOfType(['field_declaration', 'declaration'])
      .filter((node) => floatingType.test(node.childForFieldName('type')?.text ?? ''))
      .map((node) => at(node, `it declares floating point, ${kernel}`));
    const constants = root
      .descendantsOfType('number_literal')
      .filter((node) => floatingLiteral.test(node.text) && !isCast(node))
      .map((node) => at(node, `${node.text} is floating point, ${kernel}`));
    return [...state, ...constants];
  });
}

/** One finding a line. */
export function floatingPoint({ source, isAdded }: Change, intermediateCode: string): Finding[] {
  return parts.flatMap((part) => {
    const file = targets[source.target][part];
    const messages = new Map([
      ...writtenIn(source[part]).flatMap(({ line, message }) =>
        isAdded(file, line) ? [[line, message] as const] : [],
      ),
      ...computingLines(intermediateCode, file).map(
        (line) => [line, `it computes in floating point, ${kernel}`] as const,
      ),
    ]);
    return [...messages].map(([line, message]): Finding => ({ kind: 'floating-point', file, line, message }));
  });
}
