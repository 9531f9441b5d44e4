import type { Node } from 'web-tree-sitter';
import type { Source } from '../../campaign/source.ts';
import { type Part, parts } from '../patch/diff.ts';
import { type Item, outline, render } from '../patch/outline.ts';
import { blankAnnotations, declaredName, withTree } from '../patch/parser.ts';
import { tokensOf } from '../patch/tokens.ts';
import { isLimit } from './types.ts';

const wordsOf = (source: Source): string[] =>
  Object.values(tokensOf(source)).flatMap((tokens) =>
    tokens.flatMap(({ kind, text }) => (kind === 'name' ? text : [])),
  );

/** Without the functions, constants, macros and types that the patch added and that nothing else mentions. */
function withoutDefinitions(source: Source, isNew: (name: string) => boolean): Source {
  const files = { code: outline(source.code), header: outline(source.header) };
  const all = [...files.header.items, ...files.code.items];
  const isMentioned = (name: string): boolean =>
    all.some(({ names, tokens }) => !names.includes(name) && tokens.some(({ text }) => text === name));
  const isUnused = ({ kind, names }: Item): boolean =>
    kind !== 'conditional' && names.length > 0 && names.every((name) => isNew(name) && !isMentioned(name));
  const rest = (part: Part): string => {
    const items = files[part].items.filter((item) => !isUnused(item));
    return items.length === files[part].items.length ? source[part] : render({ ...files[part], items });
  };
  return { ...source, code: rest('code'), header: rest('header') };
}

const hasEffect = (node: Node | null): boolean =>
  !!node
    ?.descendantsOfType(['assignment_expression', 'update_expression', 'call_expression'])
    .some((each) => !isLimit(each));

/** The declaration or statement that does nothing but declare or write the variable or member that is named here. */
function onlyWriting(name: Node): Node | undefined {
  const { parent } = name;
  const declaration = parent!.type === 'init_declarator' ? parent!.parent! : parent!;
  if (/^(field_)?declaration$/.test(declaration.type)) {
    const [declarator, other] = declaration.childrenForFieldName('declarator');
    const isOwn =
      !other &&
      declarator &&
      declaredName(declarator.childForFieldName('value') ? declarator.firstChild! : declarator).id === name.id;
    const isListed = /^(compound_statement|field_declaration_list)$/.test(declaration.parent!.type);
    return isOwn && isListed && !hasEffect(declarator) ? declaration : undefined;
  }
  const target = name.type === 'field_identifier' ? parent! : name;
  const write = target.parent!;
  const isWrite = /^(assignment|update)_expression$/.test(write.type) && write.firstNamedChild!.id === target.id;
  const isStatement =
    write.parent?.type === 'expression_statement' && write.parent.parent!.type === 'compound_statement';
  return isWrite && isStatement && !write.namedChildren.some(hasEffect) ? write.parent! : undefined;
}

/** Takes whole lines where it has them to itself, with the comments that are only about it. */
function cutOut(text: string, start: number, end: number): string {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  const rest = /^[ \t]*(\/\/.*)?\r?\n/.exec(after);
  if (!rest || !/\n[ \t]*$/.test(before)) return before + after;
  const following = after.slice(rest[0].length);
  const endsParagraph = /^[ \t]*(\r?\n|\})/.test(following);
  const kept = before.replace(endsParagraph ? /(?<=\n)([ \t]*\/\/.*\r?\n)*[ \t]*$/ : /[ \t]*$/, '');
  return kept + (/\n\r?\n$/.test(kept) ? following.replace(/^\r?\n/, '') : following);
}

/** Without one member or local that the patch added and that is never read, and without the statements that write it. */
function withoutUnread(source: Source, isNew: (name: string) => boolean): Source {
  const words = wordsOf(source);
  const writes = parts.flatMap((part) =>
    withTree(blankAnnotations(source[part]), (root) =>
      root.descendantsOfType(['identifier', 'field_identifier']).flatMap((name) => {
        const node = isNew(name.text) && onlyWriting(name);
        return node ? { name: name.text, part, start: node.startIndex, end: node.endIndex } : [];
      }),
    ),
  );
  const writesOf = (name: string): typeof writes => writes.filter((write) => write.name === name);
  // The words also count what a macro or an assertion reads.
  const unread = writes.find(({ name }) => writesOf(name).length === words.filter((word) => word === name).length);
  return writesOf(unread?.name ?? '').reduceRight(
    (rest, { part, start, end }) => ({ ...rest, [part]: cutOut(rest[part], start, end) }),
    source,
  );
}

/** Without what the patch added and nothing uses. The parser must be loaded. */
export function withoutUnused(stock: Source, source: Source): Source {
  const known = new Set(wordsOf(stock));
  const isNew = (name: string): boolean => !known.has(name);
  for (let current = source; ;) {
    const shorter = withoutUnread(withoutDefinitions(current, isNew), isNew);
    if (parts.every((part) => shorter[part] === current[part])) return current;
    current = shorter;
  }
}
