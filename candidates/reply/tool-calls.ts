import { replacementBlock } from './edits/search-replace.ts';
import { Rejected } from './rejected.ts';

type Json = null | boolean | number | string | Json[] | JsonObject;
type JsonObject = { [key: string]: Json };

const oldKey = /^(?:old_?(?:str|string|text|code|content)?|search|find|original|before)$/i;
const newKey = /^(?:new_?(?:str|string|text|code|content)?|replace|replacement|updated|after)$/i;
const pathKey = /^(?:(?:file|target)_?)?(?:path|file|filename)$/i;
/** What an agent thought, was told or was shown is no part of its answer. */
const unsaidKey = /^(?:reasoning\w*|thinking|thoughts?|prompt|system|instructions|aggregated_output|error)$/i;
const unsaidKind =
  /^(?:\w*(?:thinking|reasoning)|user|system|developer|tool|tool_result|function_call_output|item\.(?:started|updated))$/;
const stopKey = /^(?:finish|stop|done)_?reason$|^reason$/i;
const jsonStart = /^[ \t]*(?:```\w*\n[ \t]*|<tool_call>|data: )?(?=(?:\[\s{0,40})?\{\s{0,40}"[^"\n]{1,80}" ?:)/gim;
const maxDepth = 40;

const tagged = (names: string): string =>
  `<(?:${names}|(?:\\w+:)?parameter name="(?:${names})")>\\n?((?:(?!</?(?:${names}|(?:\\w+:)?parameter)\\b)[^])*?)\\n?</[\\w:]+>`;
const taggedPair = new RegExp(
  `${tagged('old_str|old_string|old_text|search')}\\s{0,40}${tagged('new_str|new_string|new_text|replace')}` +
    '(\\s{0,40}<[^<>]{0,40}replace_all"?>true<[^<>]{0,40}>)?',
  'g',
);

/** A reply with its JSON, and the calls of edit tools in JSON or tags, written out as the text that they carry. */
export function unwrapped(reply: string): string {
  const whole = /^\s*(?:"|\[\s*")/.test(reply) ? parsed(reply) : undefined;
  // An answer inside JSON may hold a tool's call in JSON of its own.
  return withoutJson(whole === undefined ? withoutJson(reply) : spoken([whole]))
    .replace(taggedPair, (_, old: string, fresh: string, all?: string) => `\n${replacementBlock(old, fresh, !!all)}\n`)
    .replace(/(<(?:diff|patch|content|parameter name="\w+")>|<!\[CDATA\[)(?=<{3}|-{3}|\*{3}|@@|diff )/g, '$1\n');
}

function parsed(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** Values with nothing between them, as in JSON Lines, are read as one. */
function withoutJson(reply: string): string {
  let [text, from, scanned] = ['', 0, 0];
  let values: Json[] = [];
  for (const { index, 0: opener } of reply.matchAll(jsonStart)) {
    if (index < scanned) continue;
    const start = index + opener.length;
    scanned = closingOffset(reply, start);
    const value = parsed(reply.slice(start, scanned));
    if (value === undefined) {
      if (reply.slice(0, from || index).trim() === '' || values.length > 0) requireNoText(reply, start, scanned);
      continue;
    }
    const between = reply.slice(from, index);
    if (between.trim() !== '') [text, values] = [`${text}${spoken(values)}\n${between}`, []];
    values.push(value);
    const closer = opener.includes('```') ? /^\s*```/.exec(reply.slice(scanned, scanned + 40)) : undefined;
    from = scanned += closer?.[0].length ?? 0;
  }
  if (from === 0) return reply;
  const answer = `${text}${spoken(values)}\n${reply.slice(from)}`;
  if (answer.trim() === '') throw new Rejected('unparsed', 'The reply is JSON with no answer in it.');
  return answer;
}

/** Broken JSON whose line breaks are real ones can still be read as text. */
function requireNoText(reply: string, start: number, end: number): void {
  const json = reply.slice(start, end);
  if (!json.includes('\\n') && /^(?:```|@@)/m.test(json)) return;
  const fault = end > reply.length ? 'ends before its last bracket closes' : 'is not valid';
  throw new Rejected('unparsed', `The reply's JSON ${fault}.`);
}

/** Just past the bracket that closes the one at `start`, or past the end of the text. */
function closingOffset(text: string, start: number): number {
  let [depth, inString] = [0, false];
  for (let index = start; index < text.length; index++) {
    const character = text[index]!;
    if (character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (!inString && '[{'.includes(character)) depth++;
    else if (!inString && ']}'.includes(character) && --depth === 0) return index + 1;
  }
  return text.length + 1;
}

interface Excerpt {
  text: string;
  /** It is one of the scraps in which a stream sends a message. */
  isScrap: boolean;
}

function spoken(values: Json[]): string {
  const excerpts = values.flatMap((value) => excerptsOf(value, 0, false));
  const joined = excerpts.map(({ text, isScrap }) => (isScrap ? text : `\n${text}\n`)).join('');
  return joined.replace(/^\n/, '');
}

function excerptsOf(value: Json, depth: number, isScrap: boolean): Excerpt[] {
  if (depth > maxDepth) throw new Rejected('unparsed', `The reply's JSON is nested more than ${maxDepth} deep.`);
  if (typeof value === 'string') {
    // A tool's arguments are JSON inside a string, and a single word is an id or a kind.
    const inner = /^\s*[[{]/.test(value) ? parsed(value) : undefined;
    if (inner !== undefined) return excerptsOf(inner, depth + 1, isScrap);
    return isScrap || /[\s;]/.test(value) ? [{ text: value, isScrap }] : [];
  }
  if (value === null || typeof value !== 'object') return [];
  if (Array.isArray(value)) return value.flatMap((each) => excerptsOf(each, depth + 1, isScrap));
  if ([value.type, value.item_type, value.role].some((kind) => typeof kind === 'string' && unsaidKind.test(kind)))
    return [];
  if (value.thought === true) return [];
  requireOneWholeAnswer(value);

  const entries = Object.entries(value).filter(([key]) => !unsaidKey.test(key));
  const textAt = (keys: RegExp): string | undefined =>
    entries.find((entry): entry is [string, string] => keys.test(entry[0]) && typeof entry[1] === 'string')?.[1];
  const [path, old, fresh] = [textAt(pathKey), textAt(oldKey), textAt(newKey)];
  const label = path === undefined ? [] : [{ text: `File: ${path}`, isScrap: false }];
  if (old !== undefined && (fresh !== undefined || value.command === 'str_replace')) {
    const everywhere =
      value.replace_all === true || value.replaceAll === true || Number(value.expected_replacements) > 1;
    return [...label, { text: replacementBlock(old, fresh ?? '', everywhere), isScrap: false }];
  }
  const holdsScraps = isScrap || value.delta === true;
  const inner = entries.flatMap(([key, each]) => {
    if (pathKey.test(key) && each === path) return [];
    const isText = key === 'text' || key === 'content';
    return excerptsOf(each, depth + 1, (holdsScraps && isText) || key === 'delta');
  });
  return inner.length > 0 ? [...label, ...inner] : [];
}

function requireOneWholeAnswer(value: JsonObject): void {
  const reject = (fault: string): never => {
    throw new Rejected('unparsed', `The reply's JSON ${fault}.`);
  };
  for (const [key, each] of Object.entries(value)) {
    if (stopKey.test(key) && typeof each === 'string' && /^(?:length|max_(?:output_)?tokens)$/i.test(each)) {
      reject('says that the answer was cut off at its limit of length');
    }
    if (/^(?:choices|candidates)$/.test(key) && Array.isArray(each) && each.length > 1) {
      reject(`holds ${each.length} answers. Give each a file of its own`);
    }
  }
  if (value.is_error === true) reject('says that the run ended in an error');
  if (value.command === 'undo_edit' || typeof value.insert_line === 'number') {
    reject('undoes an edit or inserts by line number, which cannot be checked. Give the old text and the new');
  }
}
