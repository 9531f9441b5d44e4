import type { Node } from 'web-tree-sitter';
import { closingIndex, codeTokens, directiveEnd, opensMacroParameters, type Token } from './tokens.ts';

/**
 * Macros that lack brackets around their body or a parameter, as `#define GAIN 5 / 4` does. The tree of an expression
 * that uses one is not the compiler's, so rewriting it could change its value.
 */
export function looseMacros(text: string): Set<string> {
  const tokens = codeTokens(text);
  const bodies = new Map<string, Token[]>();
  const loose = new Set<string>();
  for (const [index, { kind }] of tokens.entries()) {
    if (kind !== 'directive' || tokens[index + 1]?.text !== 'define') continue;
    const [name, ...rest] = tokens.slice(index + 2, directiveEnd(tokens, index));
    if (!name) continue;
    const parameters = opensMacroParameters(tokens, index + 3) ? rest.splice(0, closingIndex(rest, 0) + 1) : [];
    if (isBracketed(rest, parameters)) bodies.set(name.text, rest);
    else loose.add(name.text);
  }
  // A set's loop also visits what is added on the way.
  for (const used of loose) {
    for (const [name, body] of bodies) if (body.some(({ text }) => text === used)) loose.add(name);
  }
  return loose;
}

function isBracketed(body: Token[], parameters: Token[]): boolean {
  const names = new Set(parameters.filter(({ kind }) => kind === 'name').map(({ text }) => text));
  const open = body[0]?.kind === 'name' ? 1 : 0;
  const isWhole = body.length === 1 || (body[open]?.text === '(' && closingIndex(body, open) === body.length - 1);
  const standsAlone = (index: number): boolean => /^[(,][,)]$/.test(`${body[index - 1]?.text}${body[index + 1]?.text}`);
  return isWhole && body.every(({ text }, index) => !names.has(text) || standsAlone(index));
}

const constantNode =
  /^(\w*array_declarator|\w+_specifier|\w+_designator|(sizeof|alignof|offsetof)_expression|type_descriptor|ERROR)$/;
const constantArguments = /static_assert|^C_ASSERT$|^U?INT\w+_C$|^_*typeof_*$/i;
// Far past real code. Rewriting an expression takes time with the square of its size.
const maxExpressionNodes = 1000;

/** Nothing in this node may be rewritten: it must stay a constant, may have been misread, or is huge. */
export function isOffLimits(node: Node, parent: Node, loose: Set<string>): boolean {
  const isField = (name: string): boolean => parent.childForFieldName(name)?.id === node.id;
  if (constantNode.test(node.type)) return true;
  if (node.type.endsWith('_expression') && node.descendantCount > maxExpressionNodes) return true;
  if (parent.type === 'case_statement' && isField('value')) return true;
  if (parent.type.startsWith('preproc_') && isField('condition')) return true;
  if (node.hasError && /(expression|^expression_statement|^declaration)$/.test(node.type)) return true;
  if (node.type === 'declaration') return node.children.some(({ text }) => text === 'static');
  const callee = node.type === 'call_expression' ? node.childForFieldName('function')!.text : '';
  return constantArguments.test(callee) || loose.has(callee);
}

/** The compiler may group this expression otherwise than the tree does, or a literal in it would not outlive a block. */
export function isFragile(node: Node, loose: Set<string>): boolean {
  const types = ['identifier', 'cast_expression', 'parenthesized_expression', 'compound_literal_expression'];
  return node.descendantsOfType(types).some((part) => {
    if (part.type === 'identifier') return loose.has(part.text);
    if (part.type === 'compound_literal_expression') return true;
    // Only the compiler knows whether `(Name) - 1` is a cast.
    const isAmbiguous = (text: string): boolean =>
      /^\(\s*(?!u?int\d+_t\b)[A-Za-z_]\w*\s*\)\s*[-+*&](?![>=])/.test(text);
    if (part.type === 'cast_expression') return isAmbiguous(part.text);
    return part.parent!.type === 'binary_expression' && isAmbiguous(part.text + (part.nextSibling?.text ?? ''));
  });
}
