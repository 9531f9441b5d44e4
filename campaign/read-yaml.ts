import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document, type Node } from 'yaml';
import { readText } from './decode-text.ts';
import type { KeyPath } from './schema-mistakes.ts';
import { quoted } from './secrets.ts';
import { UserError } from './user-error.ts';

export interface YamlFile {
  value: unknown;
  /** The line of the deepest of these keys that the file has. */
  lineOf(keys: KeyPath): number;
}

type Refuse = (offset: number, message: string) => never;

const maxBytes = 1024 * 1024;
const maxAliases = 100;
const labelKeys: unknown[] = ['name', 'domain', 'domains'];
/** Common causes of a syntax error, which the parser's own message does not name. */
const slips: [RegExp, string][] = [
  [/^[^#\n]*\u00a0/m, 'a no-break space. Type a plain space in its place.'],
  [/^```/m, 'a Markdown fence. Remove it.'],
  [/^[ \t]*\/[/*]/m, 'a comment that neither YAML nor JSON has. Start it with #.'],
  [/^ *\t+ *(- )?\w+:/m, 'not valid YAML or JSON. Tabs cannot indent it. Use spaces.'],
];

/** Reads YAML, of which JSON is a subset. `what` names the file's kind in messages. */
export function readYaml(path: string, what: string): YamlFile {
  const text = readText(path, what, maxBytes);
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const refuse: Refuse = (offset, message) => {
    throw new UserError(`${path}, line ${lineAt(offset)}: ${message}`);
  };
  try {
    // Pretty errors quote the line, which may hold a key. The parser's own search for repeated keys is quadratic.
    const options = { lineCounter, prettyErrors: false, uniqueKeys: false, merge: true, logLevel: 'error' } as const;
    const document = parseDocument(text, options);
    const problem = document.errors[0] ?? document.warnings[0];
    if (problem?.code === 'MULTIPLE_DOCS') refuse(problem.pos[0], 'a second YAML document starts. Keep one a file.');
    const slip = problem && slips.find(([pattern]) => pattern.test(text));
    if (slip) refuse(text.search(slip[0]), slip[1]);
    if (problem) refuse(problem.pos[0], `not valid YAML or JSON. ${problem.message.replace(/: .*/s, '')}.`);
    checkNodes(document, refuse);
    return { value: document.toJS({ maxAliasCount: maxAliases }), lineOf: (keys) => lineAt(offsetOf(document, keys)) };
  } catch (error) {
    if (error instanceof UserError) throw error;
    // The parser throws on aliases that multiply and on merges of what is no mapping; deep nesting exhausts the stack.
    throw new UserError(`${path}: its aliases, merges or nesting cannot be expanded. Write the entries out.`);
  }
}

function checkNodes(document: Document, refuse: Refuse): void {
  let aliases = 0;
  visit(document, {
    Alias(_, alias) {
      if (++aliases > maxAliases) refuse(start(alias), `more than ${maxAliases} aliases. Write the entries out.`);
      if (!alias.resolve(document)) refuse(start(alias), 'an alias has no anchor. Quote text that starts with *.');
    },
    Map(_, map) {
      const seen = new Set<unknown>();
      for (const [index, { key, value }] of map.items.entries()) {
        if (!isScalar(key)) continue;
        const before = map.items[index - 1]?.value;
        if (
          map.flow &&
          value === null &&
          /^\d/.test(key.source ?? '') &&
          isScalar(before) &&
          typeof before.value === 'number'
        ) {
          const written = quoted(`${before.source},${key.source}`);
          refuse(start(key), `the comma in ${written} ends the value: write numbers as 0.5 and 3000.`);
        }
        if (seen.has(key.value)) refuse(start(key), `the key ${quoted(String(key.value))} is given twice. Keep one.`);
        seen.add(key.value);
        // As numbers, the labels 007 and 1.10 would lose their zeros.
        const labels = key.value === 'domains' && isSeq(value) ? value.items : [value];
        for (const label of labelKeys.includes(key.value) ? labels : []) {
          if (isScalar(label) && typeof label.value === 'number') label.value = label.source;
        }
      }
    },
    Scalar(_, scalar) {
      if (scalar.type === 'PLAIN' && /^[“”„‘’]/.test(scalar.source ?? '')) {
        refuse(start(scalar), 'curly quotes are not quotes in YAML. Use straight ones (").');
      }
    },
  });
}

function offsetOf(document: Document, keys: KeyPath): number {
  let node: unknown = document.contents;
  let offset = isNode(node) ? start(node) : 0;
  for (const key of keys) {
    const pair = isMap(node) ? node.items.find((item) => String(item.key) === key) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker)) offset = start(marker);
  }
  return offset;
}

function start(node: Node): number {
  return node.range?.[0] ?? 0;
}
