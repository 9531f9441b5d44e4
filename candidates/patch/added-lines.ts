import { diffArrays } from 'diff';
import { codeTokens } from './tokens.ts';

interface Line {
  number: number;
  /** Without white space and comments. */
  text: string;
}

function codeLines(code: string): Line[] {
  const lines: Line[] = [];
  let [number, counted] = [1, 0];
  for (const { start, text } of codeTokens(code)) {
    for (; counted < start; counted++) if (code[counted] === '\n') number++;
    if (lines.at(-1)?.number !== number) lines.push({ number, text: '' });
    lines.at(-1)!.text += text;
  }
  return lines;
}

/** The numbers of the lines whose code is not stock's, counted from 1. */
export function addedLines(stock: string, code: string): Set<number> {
  const changes = diffArrays(codeLines(stock), codeLines(code), { comparator: (a, b) => a.text === b.text });
  const joined = (lines: Line[]): string => lines.map(({ text }) => text).join('');
  const added = changes.filter(({ added, value }, index) => {
    const before = changes[index - 1];
    const isOnlyReflowed = before?.removed && joined(before.value) === joined(value);
    return added && !isOnlyReflowed;
  });
  return new Set(added.flatMap(({ value }) => value.map(({ number }) => number)));
}

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;
