import type { Source } from '../../campaign/source.ts';
import { recordMacro } from './records.ts';
import { closingIndex, codeTokens, endOf, type Token } from './tokens.ts';

/** The indexes of the first and the last of some tokens. */
type Span = [first: number, last: number];

const writes = /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/;
const harmlessCall = /^(sizeof|CXPLAT_M(IN|AX)|(S|MS|US)_TO_(S|MS|US))$/;
const typeWord = /^(double|float|int|long|short|unsigned|signed|\w+_t)$/;
const leadsExpression = /^(return|else|case|do|sizeof|define)$/;

const isMember = (tokens: Token[], index: number): boolean => /^(\.|->)$/.test(tokens[index - 1]?.text ?? '');
const indexesIn = ([first, last]: Span): number[] => Array.from({ length: last - first + 1 }, (_, at) => first + at);
const holds = ([first, last]: Span, index: number): boolean => first <= index && index <= last;

/** The parts of a value that may have an effect: its calls, or all of it where they cannot be taken out. */
function effectsOf(tokens: Token[], value: Span): Span[] {
  const calls: Span[] = [];
  let isConditional = false;
  for (let index = value[0]; index <= value[1]; index++) {
    const { text, kind } = tokens[index]!;
    const isCalled = tokens[index + 1]?.text === '(';
    if (writes.test(text)) return [value];
    if (/^(\?|&&|\|\||sizeof)$/.test(text)) isConditional = true;
    if (!isCalled || harmlessCall.test(text)) continue;
    if (text === ']' || (text === ')' && !typeWord.test(tokens[index - 1]!.text))) return [value];
    if (kind !== 'name') continue;
    if (isMember(tokens, index)) return [value];
    calls.push([index, (index = closingIndex(tokens, index + 1))]);
  }
  return isConditional && calls.length > 0 ? [value] : calls;
}

/** The function around a token, from the end of whatever stands before it. */
function functionAround(tokens: Token[], inside: number): Span {
  for (let index = 0, first = 0; index < inside; index++) {
    if (tokens[index]!.text === '{') {
      index = closingIndex(tokens, index);
      if (index > inside) return [first, index];
    }
    if (/^[;}]$/.test(tokens[index]!.text)) first = index + 1;
  }
  return [0, tokens.length - 1];
}

/** The names in a value that nothing but records reads. Without a mention, the compiler would warn of them. */
function onlyRecorded(tokens: Token[], value: Span, records: Span[]): string[] {
  const isVariable = (index: number): boolean => tokens[index]!.kind === 'name' && !isMember(tokens, index);
  const isSet = (index: number): boolean => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]?.text ?? ''];
    const followsType = before?.text === '*' || (before?.kind === 'name' && !leadsExpression.test(before.text));
    return writes.test(after) || /^(\+\+|--)$/.test(before?.text ?? '') || (followsType && /^[;,([)]$/.test(after));
  };
  const around = functionAround(tokens, value[0]);
  const names = new Set(indexesIn(value).flatMap((index) => (isVariable(index) ? tokens[index]!.text : [])));
  return [...names].filter((name) => {
    const mentions = [...tokens.keys()].filter(
      (index) => tokens[index]!.text === name && isVariable(index) && !records.some((record) => holds(record, index)),
    );
    const local = mentions.filter((index) => holds(around, index));
    const own = local.some(isSet) ? local : mentions;
    return own.length > 0 && own.every(isSet) && !typeWord.test(name);
  });
}

/** Takes the line too where the statement has it to itself. */
function cutOut(text: string, start: number, end: number): string {
  const [before, after] = [text.slice(0, start).replace(/[ \t]*$/, ''), text.slice(end)];
  if (!before.endsWith('\n')) return before + after;
  const lineEnd = /^[ \t]*(\/\/.*)?\r?\n/.exec(after);
  return lineEnd ? before + after.slice(lineEnd[0].length) : text.slice(0, start) + after.trimStart();
}

function strip(text: string, purpose: 'export' | 'review'): string {
  const tokens = codeTokens(text);
  const records: Span[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const last = tokens[index]!.text === recordMacro ? closingIndex(tokens, index + 1) : -1;
    if (last > index && last < tokens.length) records.push([index, (index = last)]);
  }
  const textOf = ([first, last]: Span): string => text.slice(tokens[first]!.start, endOf(tokens[last]!));
  return records.reduceRight((rest, [first, last]) => {
    const value: Span = [first + 4, last - 1];
    const effects = purpose === 'export' ? effectsOf(tokens, value) : [];
    const isInEffect = (name: string): boolean => effects.flatMap(indexesIn).some((at) => tokens[at]!.text === name);
    const kept = [...effects.map(textOf), ...onlyRecorded(tokens, value, records).filter((name) => !isInEffect(name))];
    const isStatement = /^[;{}]$/.test(tokens[first - 1]?.text ?? '') && tokens[last + 1]?.text === ';';
    const { start } = tokens[first]!;
    if (purpose === 'export' && isStatement && kept.length === 0) return cutOut(rest, start, endOf(tokens[last + 1]!));
    const voided = kept.map((each) => `(void)(${each})`).join(', ') || '(void)0';
    const lineEnds = purpose === 'review' ? (textOf([first, last]).match(/\\?\r?\n/g) ?? []).join('') : '';
    return (
      rest.slice(0, start) + (kept.length > 1 ? `(${voided})` : voided) + lineEnds + rest.slice(endOf(tokens[last]!))
    );
  }, text);
}

/** The same controller for plain MsQuic, which lacks the macro. What may have an effect stays, cast to void. */
export function withoutRecords(source: Source): Source {
  return { ...source, code: strip(source.code, 'export'), header: strip(source.header, 'export') };
}

/** For reading only: nothing is left of the records, not even their effects, and every line keeps its number. */
export function withRecordsBlanked(source: Source): Source {
  return { ...source, code: strip(source.code, 'review'), header: strip(source.header, 'review') };
}
