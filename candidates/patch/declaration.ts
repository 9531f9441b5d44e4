import type { Node } from 'web-tree-sitter';
import { declaredName, withoutAnnotations, withTree } from './parser.ts';
import { closingIndex, type Token } from './tokens.ts';

export interface Declaration {
  kind: 'function' | 'prototype' | 'variable' | 'type' | 'other';
  names: string[];
}

const unknown: Declaration = { kind: 'other', names: [] };

/** The parser's recovery from errors is not linear, so it is never handed more than a real declaration has. */
const maxHeadTokens = 200;

/** What one top-level run of tokens declares. Errors in bodies and values are left for the compiler to explain. */
export function readDeclaration(tokens: readonly Token[]): Declaration {
  const head = headOf(tokens);
  if (head.length > maxHeadTokens) return unknown;
  const declaration = withTree(head.join(' '), describe);
  const isEnum = declaration.kind === 'type' && head.includes('enum');
  return isEnum ? { ...declaration, names: [...declaration.names, ...enumerators(tokens)] } : declaration;
}

/** The names that one member declaration of a struct gives, or none if it is not one. */
export function readMember(tokens: readonly Token[]): string[] {
  const head = headOf(tokens);
  if (head.length > maxHeadTokens) return [];
  return withTree(`struct s { ${head.join(' ')} };`, (root) => {
    const member = root.descendantsOfType('field_declaration')[0];
    if (root.hasError || !member) return [];
    const names = member.childrenForFieldName('declarator').map(declaredName);
    return names.some(isFunctionName) ? [] : names.map(({ text }) => text);
  });
}

function enumerators(tokens: readonly Token[]): string[] {
  const isEnumerator = ({ kind }: Token, index: number): boolean =>
    kind === 'name' && /^[{,]$/.test(tokens[index - 1]?.text ?? '') && /^[=,}]$/.test(tokens[index + 1]?.text ?? '');
  return tokens.filter(isEnumerator).map(({ text }) => text);
}

/** The declaration with its braces emptied and its values set to 0. */
function headOf(annotated: readonly Token[]): string[] {
  const tokens = withoutAnnotations(annotated);
  const head: string[] = [];
  let inValue = false;
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index]!;
    if (text === ',' || text === ';') inValue = false;
    if (!inValue) head.push(text === '{' ? '{ }' : text === '=' ? '= 0' : text);
    if (text === '{' || (inValue && text === '(')) index = closingIndex(tokens, index);
    if (text === '=') inValue = true;
  }
  return head;
}

const isFunctionName = (name: Node): boolean => name.parent?.type === 'function_declarator';

function describe(root: Node): Declaration {
  const node = root.firstNamedChild;
  if (!node) return unknown;
  const declared = node.childrenForFieldName('declarator').map(declaredName);
  const names = declared.map(({ text }) => text);
  if (node.type === 'function_definition' && declared.some(isFunctionName)) return { kind: 'function', names };
  if (root.hasError) return unknown;
  if (node.type === 'declaration') return { kind: declared.every(isFunctionName) ? 'prototype' : 'variable', names };
  const type = node.type === 'type_definition' ? node.childForFieldName('type')! : node;
  const tag = type.childForFieldName('body') ? type.childForFieldName('name')?.text : undefined;
  if (node.type !== 'type_definition' && !type.childForFieldName('body')) return unknown;
  return { kind: 'type', names: [...new Set(tag ? [...names, tag] : names)] };
}
