import type { Node } from 'web-tree-sitter';
import type { Finding } from '../../campaign/finding.ts';
import { targets } from '../../campaign/source.ts';
import { lineAt } from '../patch/added-lines.ts';
import { blankAnnotations, withTree } from '../patch/parser.ts';
import type { Change } from './change.ts';

/** A factor of 1,000 only changes the unit. */
function isScaled(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === 'parenthesized_expression' || parent?.type === 'cast_expression') return isScaled(parent);
  const operator = parent?.childForFieldName('operator')?.text ?? '';
  const other = parent?.namedChildren.find(({ id }) => id !== node.id)?.text ?? '';
  return /^(\*|\/|<<|>>)=?$/.test(operator) && !/^1000[uUlL]*$/.test(other);
}

/** The settings that stock keeps a copy of, and that the patch multiplies. The first window's is measured instead. */
export function scaledSettings({ stock, source: { code, target }, isAdded }: Change): Finding[] {
  const copies = [...stock.code.matchAll(/(\w+) = Settings->(\w+);/g)].filter(([text]) => !/InitialWindow/.test(text));
  const settings = new Map(copies.flatMap(([, copy, name]) => [copy!, name!].map((each) => [each, name!])));
  if (settings.size === 0) return [];
  const file = targets[target].code;
  return withTree(blankAnnotations(code), (root) =>
    root.descendantsOfType('field_expression').flatMap((node): Finding[] => {
      const [name, line] = [settings.get(node.childForFieldName('field')!.text), lineAt(code, node.startIndex)];
      if (!name || !isAdded(file, line) || !isScaled(node)) return [];
      return [{ kind: 'scaled-setting', file, line, message: `the user's ${name} is silently scaled` }];
    }),
  );
}
