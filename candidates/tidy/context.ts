import type { Node } from 'web-tree-sitter';
import { argumentsOf, functionsIn, nameOf, unwrapped } from '../patch/functions.ts';
import { blankAnnotations, declaredName, withTree } from '../patch/parser.ts';
import { valueOf } from './constants.ts';
import type { Names } from './names.ts';
import { declaredType, enclosingFunction, isLimit, isUnsigned, localNamed, resultType, typeOf } from './types.ts';

// What the code around an expression makes of its type. A rewrite that keeps the value may still change the type.

const outermost = (node: Node): Node =>
  node.parent?.type === 'parenthesized_expression' ? outermost(node.parent) : node;

/** Set if the expression's value is only stored, passed or cast. `type` is what it becomes, if that is known. */
export function destinationOf(expression: Node, names: Names): { type?: string | null } | undefined {
  const node = outermost(expression);
  const parent = node.parent!;
  if (parent.type === 'return_statement') return { type: resultType(parent, names) };
  if (parent.type === 'init_declarator') return { type: parent.parent!.childForFieldName('type')?.text };
  if (parent.type === 'cast_expression' || parent.type.startsWith('initializer_')) return {};
  if (parent.type === 'argument_list') return /[a-z]/.test(parent.parent!.firstChild!.text) ? {} : undefined;
  const isStored = parent.type === 'assignment_expression' && /^[-+]?=$/.test(parent.child(1)!.text);
  return isStored && parent.lastChild!.id === node.id ? { type: declaredType(parent.firstChild!, names) } : undefined;
}

/** The operation that brings the expression and one other to a common type. */
function operationOn(expression: Node): { whole: Node; operator: string; other: Node } | undefined {
  const node = outermost(expression);
  const parent = node.parent!;
  const whole = parent.type === 'argument_list' ? parent.parent! : parent;
  const fields = whole.type === 'conditional_expression' ? ['consequence', 'alternative'] : ['left', 'right'];
  const operands = isLimit(whole) ? argumentsOf(whole) : fields.flatMap((name) => whole.childForFieldName(name) ?? []);
  const others = operands.filter(({ id }) => id !== node.id);
  const operator = whole.type === 'binary_expression' ? whole.childForFieldName('operator')!.text : 'choice';
  const isOne = others.length === 1 && whole.type !== 'assignment_expression' && !/<<|>>|&&|\|\|/.test(operator);
  return isOne ? { whole, operator, other: others[0]! } : undefined;
}

const isComparison = (operator: string): boolean => /^([<>=!]=|[<>])$/.test(operator);

/** Whether a 64-bit expression that is never negative may be unsigned. */
export function mayBeUnsigned(node: Node, names: Names): boolean {
  const operation = operationOn(node);
  if (!operation) return destinationOf(node, names) !== undefined;
  const { whole, operator, other } = operation;
  const type = typeOf(other, names);
  if (type === 'uint64_t') return true;
  if (!isUnsigned(type)) return false;
  if (operator === '-') return /^u?int\d+_t$/.test(destinationOf(whole, names)?.type ?? '');
  return isComparison(operator) || mayBeUnsigned(whole, names);
}

/** Whether a 64-bit expression whose value fits 32 bits, and is never negative, may have only those. */
export function mayBeNarrow(node: Node, names: Names): boolean {
  const operation = operationOn(node);
  if (!operation) return destinationOf(node, names) !== undefined;
  const { whole, operator, other } = operation;
  const type = typeOf(other, names);
  // If the other were made narrow on the strength of this one, neither would keep the operation wide.
  if (type === 'uint64_t' && !/LL\b|CXPLAT_M/.test(other.text)) return true;
  if (!isUnsigned(type)) return false;
  const staysSmall = operator === 'choice' || (valueOf(whole, names) ?? Infinity) < 2 ** 31;
  return isComparison(operator) || (staysSmall && mayBeNarrow(whole, names));
}

/** Whether a name is a parameter that is only read, and that every call in the file gives an unsigned 32-bit value. */
export function holds32Bits(name: Node, names: Names): boolean {
  const [definition, local] = [enclosingFunction(name), localNamed(name)];
  if (!definition || local?.declaration.type !== 'parameter_declaration') return false;
  const isChanged = definition
    .descendantsOfType(['assignment_expression', 'update_expression', 'pointer_expression'])
    .some((node) => unwrapped(node.firstNamedChild!).text === name.text);
  const place = local.declaration.parent!.namedChildren.filter(({ type }) => type !== 'comment').map(declaredName);
  const index = place.findIndex(({ text }) => text === name.text);
  const callee = nameOf(definition);
  return withTree(blankAnnotations(names.source.code), (root) => {
    const own = functionsIn(root).get(callee)?.childForFieldName('declarator')?.id;
    const uses = root.descendantsOfType('identifier').filter((use) => use.text === callee && use.parent!.id !== own);
    const passes32Bits = ({ parent }: Node): boolean => {
      const value = parent!.type === 'call_expression' && argumentsOf(parent!)[index];
      return (
        parent!.type === 'function_declarator' || (!!value && /^(small|uint32_t)$/.test(typeOf(value, names) ?? ''))
      );
    };
    return !isChanged && uses.length > 0 && uses.every(passes32Bits);
  });
}

/** Whether it may hold its type's largest value, as a time that is not known yet does. Any product of that overflows. */
export function mayBeSentinel(node: Node, { source }: Names): boolean {
  const sentinels = [...source.code.matchAll(/(\w+) = U?INT\d+_MAX\b/g)].map(([, name]) => name!);
  return (node.text.match(/\w+/g) ?? []).some(
    (word) => sentinels.includes(word) || (word.endsWith('_MAX') && word !== 'CXPLAT_MAX'),
  );
}
