import type { Node } from 'web-tree-sitter';
import { argumentsOf, nameOf, unwrapped } from '../patch/functions.ts';
import { declaredName, withTree } from '../patch/parser.ts';
import type { Names } from './names.ts';

/** In the order of C's conversions. `small` is an int that is not negative, such as a `uint16_t` or a literal. */
const ranks = ['small', 'int32_t', 'uint32_t', 'int64_t', 'uint64_t', 'double'] as const;
/** Undefined is a type that is not known, or not a number. Nothing is concluded from it. */
export type NumberType = (typeof ranks)[number] | undefined;

const givesDouble = /^(a?(sin|cos|tan)h?|exp2?|log(2|10|1p)?|pow|sqrt|cbrt|ceil|floor|round|f(abs|mod|min|max))$/;

export const isWide = (type: NumberType): boolean => type === 'int64_t' || type === 'uint64_t';
export const isNarrow = (type: NumberType): boolean => type === 'small' || type === 'int32_t' || type === 'uint32_t';
export const isUnsigned = (type: NumberType): boolean => type === 'small' || type === 'uint32_t' || type === 'uint64_t';
export const isLimit = (node: Node | null | undefined): boolean =>
  node?.type === 'call_expression' && /^CXPLAT_M(IN|AX)$/.test(node.firstChild!.text);

export function numberType(written: string | null | undefined): NumberType {
  if (/^(uint8_t|uint16_t|BOOLEAN)$/.test(written ?? '')) return 'small';
  return ranks.find((type) => type === ({ int: 'int32_t', float: 'double' }[written ?? ''] ?? written));
}

/** The type that two operands are converted to. */
export const commonType = (a: NumberType, b: NumberType): NumberType =>
  a && b && ranks[Math.max(ranks.indexOf(a), ranks.indexOf(b))];

export function enclosingFunction(node: Node): Node | undefined {
  return node.type === 'function_definition' ? node : node.parent ? enclosingFunction(node.parent) : undefined;
}

/** The declaration of a parameter or a local, and its declarator. */
export function localNamed(use: Node): { declaration: Node; declarator: Node } | undefined {
  for (let scope = use.parent; scope?.parent; scope = scope.parent) {
    const declarations =
      scope.type === 'function_definition'
        ? scope.childForFieldName('declarator')!.descendantsOfType('parameter_declaration')
        : scope.namedChildren.filter(({ type, startIndex }) => type === 'declaration' && startIndex < use.startIndex);
    for (const declaration of declarations) {
      const declarator = declaration
        .childrenForFieldName('declarator')
        .find((each) => declaredName(each).text === use.text);
      if (declarator)
        return { declaration, declarator: declarator.childForFieldName('value') ? declarator.firstChild! : declarator };
    }
  }
  return undefined;
}

/** The type that a variable, a member, an array's entry or a function's result is declared with. */
export function declaredType(expression: Node, names: Names): string | null | undefined {
  const { own, foreign } = names;
  const node = unwrapped(expression);
  if (node.type === 'subscript_expression') return declaredType(node.firstChild!, names);
  if (node.type === 'field_expression') {
    const name = node.lastChild!.text;
    if (/\b(Bbr|Cubic)\b/.test(node.text) || !own.has(name)) return own.has(name) ? own.get(name) : foreign(name);
    return (foreign(name) ?? own.get(name)) === own.get(name) ? own.get(name) : undefined;
  }
  const name = node.type === 'call_expression' ? node.firstChild! : node;
  if (name.type !== 'identifier') return undefined;
  const local = localNamed(name);
  if (local) return local.declarator.text.includes('*') ? undefined : local.declaration.childForFieldName('type')!.text;
  if (own.has(name.text) || names.definitions.has(name.text)) return own.get(name.text);
  return node !== name || /^QUIC_[A-Z_]+$/.test(name.text) ? foreign(name.text) : undefined;
}

function literalType(text: string): NumberType {
  const [, digits, suffix = ''] = /^(\d+)(u?(?:ll)?)$/i.exec(text) ?? [];
  if (digits === undefined) return /^\d*\.\d*/.test(text) ? 'double' : undefined;
  const types = { '': 'small', u: 'uint32_t', ll: 'int64_t', ull: 'uint64_t' } as const;
  return suffix.length > 1 || Number(digits) < 2 ** 31 ? types[suffix.toLowerCase() as keyof typeof types] : undefined;
}

/** Parses the text of a definition, for as long as `read` takes. */
export function withDefinition<T>(name: string, { definitions }: Names, read: (value: Node) => T): T | undefined {
  const text = definitions.get(name);
  if (!text) return undefined;
  // Without itself, so that a definition which goes round in a circle ends.
  definitions.delete(name);
  try {
    return withTree(`int value = ${text};`, (root) =>
      root.hasError ? undefined : read(root.descendantsOfType('init_declarator')[0]!.childForFieldName('value')!),
    );
  } finally {
    definitions.set(name, text);
  }
}

/** `operandType` gives the types of its parts, for a caller that is changing them. */
export function typeOf(node: Node, names: Names, operandType = (part: Node) => typeOf(part, names)): NumberType {
  const field = (name: string): NumberType => {
    const part = node.childForFieldName(name);
    return part ? operandType(part) : undefined;
  };
  if (node.type === 'number_literal') return literalType(node.text);
  if (node.type === 'parenthesized_expression') return operandType(unwrapped(node));
  if (node.type === 'cast_expression') return numberType(node.childForFieldName('type')!.text);
  if (node.type === 'conditional_expression') return commonType(field('consequence'), field('alternative'));
  if (node.type === 'binary_expression') {
    const operator = node.childForFieldName('operator')!.text;
    if (/^([<>=!]=|[<>]|&&|\|\|)$/.test(operator)) return 'small';
    const type = /<<|>>/.test(operator) ? field('left') : commonType(field('left'), field('right'));
    return type === 'small' && operator === '-' ? 'int32_t' : type;
  }
  if (node.type === 'unary_expression' && node.firstChild!.text === '-')
    return commonType(field('argument'), 'int32_t');
  const isUnitChange = node.type === 'call_expression' && /^(S|MS|US)_TO_(S|MS|US)$/.test(node.firstChild!.text);
  if (isLimit(node) || isUnitChange) return argumentsOf(node).map(operandType).reduce(commonType, 'small');
  const declared = declaredType(node, names);
  if (declared === undefined && node.type === 'call_expression' && givesDouble.test(node.firstChild!.text))
    return 'double';
  if (declared !== undefined || node.type !== 'identifier' || localNamed(node)) return numberType(declared);
  return withDefinition(node.text, names, (value) => typeOf(value, names));
}

export function resultType(statement: Node, { own }: Names): string | null | undefined {
  const definition = enclosingFunction(statement);
  return definition && own.get(nameOf(definition));
}
