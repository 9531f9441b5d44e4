import { addedLines } from '../patch/added-lines.ts';
import { endOf, tokenize } from '../patch/tokens.ts';
import { follows, numbersIn, quantitiesClaimed, statesValue } from './claims.ts';
import { valueOf } from './constants.ts';
import type { Names } from './names.ts';
import { withDefinition } from './types.ts';

/** A comment beside a line of code, or a run of comments above some, and that code. */
interface Note {
  start: number;
  end: number;
  text: string;
  /** The line that it is beside, or the lines from it to the next empty one. Without comments. */
  code: string;
  /** The numbers of those lines, from 1. */
  lines: number[];
}

function notesIn(text: string): Note[] {
  const comments = tokenize(text).filter(({ kind, text }) => kind === 'comment' && !text.includes('\n'));
  const bare = comments
    .reduce((rest, each) => rest.slice(0, each.start) + ' '.repeat(each.text.length) + rest.slice(endOf(each)), text)
    .split('\n');
  const notes: Note[] = [];
  let [line, counted] = [0, 0];
  for (const comment of comments) {
    for (; counted < comment.start; counted++) if (text[counted] === '\n') line++;
    const isAbove = bare[line]!.trim() === '';
    const length = isAbove ? bare.slice(line + 1).findIndex((each) => each.trim() === '') : 1;
    const lines = Array.from({ length: Math.max(0, length) }, (_, index) => line + index + (isAbove ? 2 : 1));
    const last = notes.at(-1);
    const continues =
      isAbove && last?.lines.length === 0 && /^[ \t\r]*\n[ \t]*$/.test(text.slice(last.end, comment.start));
    const [start, end] = [continues ? notes.pop()!.start : comment.start, endOf(comment)];
    notes.push({
      start,
      end,
      text: text.slice(start, end),
      lines,
      code: lines.map((at) => bare[at - 1]!.trim()).join('\n'),
    });
  }
  return notes;
}

const marked = /^(\s*\/[/*]+ ?)(.*?)(\s*\*\/\s*|\s*)$/;

/** The comment without the asides, or else the sentences, that are false. Empty if nothing is left of it. */
function without(comment: string, isFalse: (text: string) => boolean): string {
  const lines = comment.split('\n').map((line) => marked.exec(line)!);
  const prose = lines.map(([, , words]) => words).join('\n');
  const keepingLines = (text: string): string => (isFalse(text) ? text.replace(/[^\n]/g, '') : text);
  const kept = prose
    .replace(/\s\([^()]*\)(?=[\s.,;:]|$)/g, keepingLines)
    .replace(/\S[^]*?([.!?](?=\s|$)|(?=\n\n)|$)/g, keepingLines)
    .split('\n');
  if (kept.join('\n') === prose) return comment;
  if (!/\w/.test(kept.join(''))) return '';
  const text = lines.flatMap(([line, open, words, close], index) => {
    const left = kept[index]!.trim().replace(/ {2,}/g, ' ');
    return kept[index] === words ? line : left === '' ? [] : open! + left + close!;
  });
  return text.join('\n').trimStart();
}

const firstStatement = ({ code }: Note): string => code.split(';')[0]!;

/** One of stock's comments, now that its code has other numbers. A number that it only quotes is put right. */
function forOtherNumbers(note: Note, old: Note): string {
  const [was, is] = [numbersIn(firstStatement(old)), numbersIn(firstStatement(note))];
  const changed = was.flatMap((value, index) => (value === is[index] ? [] : [[value, is[index]]]));
  const isQuoted =
    was.length === is.length && changed.length === 1 && numbersIn(note.text).join() === `${changed[0]![0]}`;
  const isProse = !/RFC|[\w)] ?([/*^]|<<) ?[\w(]/.test(note.text);
  return isQuoted && isProse
    ? note.text.replace(/(?<![\w.])\d+(\.\d+)?/, `${changed[0]![1]}`)
    : without(note.text, statesValue);
}

/** One of the patch's own comments. Nobody knows the numbers that it was written for, so it must fit today's. */
function forOwnNumbers({ text, code }: Note, names: Names): string {
  const named = [...new Set(code.match(/[A-Za-z_]\w*/g))].flatMap(
    (name) => withDefinition(name, names, (value) => valueOf(value, names)) ?? [],
  );
  const numbers = [...new Set([...numbersIn(code), ...named])].filter((value) => value > 0);
  if (!numbers.some((value) => value > 1)) return text;
  return without(text, (sentence) => {
    const claims = quantitiesClaimed(sentence);
    return claims.length > 0 && !claims.some((claim) => follows(claim, numbers));
  });
}

function replaced(text: string, { start, end }: Note, comment: string): string {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  if (comment !== '') return before + comment + after;
  const trimmed = before.replace(/[ \t]+$/, '');
  return (
    trimmed +
    (trimmed.endsWith('\n')
      ? after.replace(/^[ \t]*(\r?\n)?/, (rest, newline) => (newline ? '' : before.slice(trimmed.length)))
      : after)
  );
}

/** A file without what its comments say of values that the patch has changed. The parser must be loaded. */
export function withTrueComments(stock: string, text: string, names: Names): string {
  const [added, stockNotes, notes] = [addedLines(stock, text), notesIn(stock), notesIn(text)];
  const mended = new Map<Note, string>();
  const changedConstants: string[] = [];
  for (const note of notes.filter(({ lines }) => lines.some((line) => added.has(line)))) {
    const olds = stockNotes.filter((old) => old.text === note.text);
    const numbersOf = (each: Note): string => numbersIn(firstStatement(each)).join();
    if (olds.some((old) => numbersOf(old) === numbersOf(note))) continue;
    const comment = olds[0] ? forOtherNumbers(note, olds[0]) : forOwnNumbers(note, names);
    if (comment === note.text) continue;
    mended.set(note, comment);
    changedConstants.push(...(/^const \w+ (\w+)/.exec(note.code)?.slice(1) ?? []));
  }
  // Such as `// 1/kHighGain`, beside a number that does not follow that constant.
  for (const note of notes.filter((each) => !mended.has(each))) {
    const isStale = (name: string): boolean =>
      !note.code.includes(name) && new RegExp(`[/*] ?${name}\\b|\\b${name} ?[/*]`).test(note.text.slice(2));
    if (note.lines.length === 1 && changedConstants.some(isStale)) mended.set(note, '');
  }
  return notes.reduceRight((rest, note) => (mended.has(note) ? replaced(rest, note, mended.get(note)!) : rest), text);
}
