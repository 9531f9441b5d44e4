import { createRequire } from 'node:module';
import { Language, type Node, Parser } from 'web-tree-sitter';
import { closingIndex, codeTokens, type Token } from './tokens.ts';

let loading: Promise<void> | undefined;
let parser: Parser | undefined;

/** Must have finished before the first `withTree`. */
export function loadParser(): Promise<void> {
  loading ??= (async () => {
    await Parser.init();
    const grammar = await Language.load(createRequire(import.meta.url).resolve('tree-sitter-c/tree-sitter-c.wasm'));
    parser = new Parser().setLanguage(grammar);
  })();
  return loading;
}

/** Trees live outside the garbage-collected heap, so no node may outlast `read`. */
export function withTree<T>(code: string, read: (root: Node) => T): T {
  const tree = parser!.parse(code)!;
  try {
    return read(tree.rootNode);
  } finally {
    tree.delete();
  }
}

const annotation = /^(_[A-Z]\w*_|__attribute(__)?|__declspec|__drv_\w+|_*[A-Z_]*INLINE|__forceinline|__extension__)$/;

/** The tokens without SAL annotations and attributes, which C's grammar does not know or place freely. */
export function withoutAnnotations(tokens: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index]!;
    if (token.text === '[' && tokens[index + 1]?.text === '[') index = closingIndex(tokens, index);
    else if (!annotation.test(token.text)) kept.push(token);
    else if (tokens[index + 1]?.text === '(') index = closingIndex(tokens, index + 1);
  }
  return kept;
}

/** What the grammar can read, with everything in its place. */
export function blankAnnotations(code: string): string {
  const tokens = codeTokens(code);
  const kept = new Set(withoutAnnotations(tokens));
  const characters = code.split('');
  for (const token of tokens) if (!kept.has(token)) characters.fill(' ', token.start, token.start + token.text.length);
  return characters.join('');
}

/** The identifier at the heart of a declarator. */
export function declaredName(declarator: Node): Node {
  const inner = declarator.childForFieldName('declarator') ?? declarator.lastNamedChild;
  return inner ? declaredName(inner) : declarator;
}
