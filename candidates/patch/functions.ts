import type { Node } from 'web-tree-sitter';
import { declaredName } from './parser.ts';

export const nameOf = (definition: Node): string => declaredName(definition.childForFieldName('declarator')!).text;

/** A file's functions by name. */
export function functionsIn(root: Node): Map<string, Node> {
  return new Map(root.descendantsOfType('function_definition').map((node) => [nameOf(node), node]));
}

/** The named functions, and all of the file that they call. */
export function withCallees(functions: Map<string, Node>, names: string[]): Node[] {
  const reached = new Set(names.flatMap((name) => functions.get(name) ?? []));
  for (const definition of reached) {
    for (const call of definition.descendantsOfType('call_expression')) {
      const callee = functions.get(call.childForFieldName('function')!.text);
      if (callee) reached.add(callee);
    }
  }
  return [...reached];
}

/** The function that the controller's table gives MsQuic for a job, such as `Reset`. */
export function entryPoint(code: string, job: string): string {
  return new RegExp(String.raw`[.>]QuicCongestionControl${job}\s*=\s*&?(\w+)`).exec(code)?.[1] ?? '';
}

/** What an expression is within its parentheses. */
export function unwrapped(node: Node): Node {
  const inner = node.type === 'parenthesized_expression' && node.namedChildren.find(({ type }) => type !== 'comment');
  return inner ? unwrapped(inner) : node;
}

export const argumentsOf = (call: Node): Node[] =>
  call.childForFieldName('arguments')!.namedChildren.filter(({ type }) => type !== 'comment');
