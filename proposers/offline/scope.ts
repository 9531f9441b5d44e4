import type { Node } from 'web-tree-sitter';
import { bodyOf, isStruct, readMembers } from '../../candidates/patch/members.ts';
import type { Item } from '../../candidates/patch/outline.ts';
import { declaredName } from '../../candidates/patch/parser.ts';
import { isNumericType } from '../../candidates/variation/quantities.ts';

/** The plain numbers among each struct's members, by the struct's name. */
export type NumericMembers = ReadonlyMap<string, string[]>;

export function numericMembers(items: readonly Item[]): NumericMembers {
  const numbersIn = (struct: Item): string[] =>
    readMembers(bodyOf(struct).body)
      .members.filter(
        ({ tokens }) => isNumericType(tokens[0]!.text) && !tokens.some(({ text }) => /^[*[:]$/.test(text)),
      )
      .flatMap(({ names }) => names);
  return new Map(items.filter(isStruct).map((struct) => [struct.names[0]!, numbersIn(struct)]));
}

/** The numbers that have a value at `node`: parameters, initialised locals, and members behind those. */
export function numbersInScope(node: Node, members: NumericMembers): string[] {
  const declarations: Node[] = [];
  for (let inner = node; inner.parent; inner = inner.parent) {
    const outer = inner.parent;
    if (outer.type === 'function_definition') {
      declarations.push(...outer.childForFieldName('declarator')!.descendantsOfType('parameter_declaration'));
    }
    if (outer.type !== 'compound_statement') continue;
    const { startIndex } = inner;
    declarations.push(
      ...outer.namedChildren.filter((each) => each.type === 'declaration' && each.endIndex <= startIndex),
    );
  }
  return declarations.flatMap((declaration) => numbersFrom(declaration, members));
}

function numbersFrom(declaration: Node, members: NumericMembers): string[] {
  const type = declaration.childForFieldName('type')?.text ?? '';
  return declaration.childrenForFieldName('declarator').flatMap((declarator) => {
    const isInitialised = declarator.type === 'init_declarator';
    if (!isInitialised && declaration.type !== 'parameter_declaration') return [];
    // A local that starts at zero is yet to be worked out.
    if (declarator.childForFieldName('value')?.text === '0') return [];
    const shape = isInitialised ? declarator.childForFieldName('declarator')!.type : declarator.type;
    const name = declaredName(declarator).text;
    if (shape === 'identifier') return isNumericType(type) ? [name] : [];
    return shape === 'pointer_declarator' ? (members.get(type) ?? []).map((member) => `${name}->${member}`) : [];
  });
}
