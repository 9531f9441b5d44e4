import { InvalidArgumentError, Option } from 'commander';
import { maxRandomLoss } from '../campaign/defaults.ts';
import { targetNames } from '../campaign/source.ts';

export function targetOption(): Option {
  return new Option('--target <name>', 'the controller that is stock, and that files change')
    .choices(targetNames)
    .default('bbr');
}

export function wholeNumber(min: number, max: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (text.trim() !== '' && Number.isSafeInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError('Give a number above 0.');
}

export function nonNegativeNumber(text: string): number {
  const value = Number(text);
  if (text.trim() !== '' && Number.isFinite(value) && value >= 0) return value;
  throw new InvalidArgumentError('Give a number of at least 0.');
}

export function lossShare(text: string): number {
  const value = Number(text);
  if (text.trim() !== '' && value >= 0 && value <= maxRandomLoss) return value;
  throw new InvalidArgumentError(`Give a share from 0 to ${maxRandomLoss}: 0.01 is 1%.`);
}

/** For a flag whose earlier value would otherwise be dropped without a word. */
export function onlyOne(text: string, earlier?: string): string {
  if (earlier === undefined) return text;
  throw new InvalidArgumentError('Give this flag only once.');
}

export function repeatable<Value>(parse: (text: string) => Value): (text: string, earlier?: Value[]) => Value[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

/** What a reply's file may hold, for the help of each command that reads one. */
export const replyForms =
  "update blocks, a diff (unified, context or a series of commits), SEARCH/REPLACE blocks, *** Begin Patch, calls of an edit tool, a whole bbr.c or cubic.c, or any of these in an agent's JSON";
