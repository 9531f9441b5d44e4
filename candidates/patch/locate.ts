import { type Change, newLines, oldLines } from '../reply/edits/edit.ts';
import { excerpt, Rejected } from '../reply/rejected.ts';
import { type Line, type Match, matchesIn, squeezed } from './draft.ts';

const maxFileCharacters = 2 ** 20;

/** Where a change's old lines stand: as they are written or, failing that, with comments and empty lines aside. */
export function placesOf(change: Change, view: Line[]): Match[] {
  const exact = matchesIn(view, oldLines(change), 'exact');
  return exact.length > 0 ? exact : matchesIn(view, oldLines(change), 'code');
}

/** Of several places, those that the change's anchor or the line where the one before it started point to. */
export function narrowed(places: Match[], change: Change, previous?: Line): Match[] {
  if (places.length < 2) return places;
  if (change.place === 'end of file') return places.slice(-1);
  const { view } = places[0]!;
  const after = previous ? view.indexOf(previous) : -1;
  const inFunctionOf = (line: number): Match[] => {
    const end = view.findIndex(({ text }, index) => index >= line && text.startsWith('}'));
    return places.filter(({ start }) => start >= line && (end < 0 || start <= end));
  };
  const anchors = change.followsGap && after >= 0 ? [after] : anchorsOf(change.anchor ?? '', view);
  const anchored = anchors.map(inFunctionOf).filter((found) => found.length > 0);
  // By the rules of `*** Begin Patch`, chunks come in order, and each goes to the first place below its anchor.
  const inOrder = (found: Match[]): Match[] => found.filter(({ start }) => change.form !== 'chunk' || start > after);
  if (anchored.length === 1) return change.form === 'chunk' ? inOrder(anchored[0]!).slice(0, 1) : anchored[0]!;
  return inOrder(places);
}

/** The lines that an anchor quotes, or that start the function which it names. */
export function anchorsOf(anchor: string, view: Line[]): number[] {
  const indices = (fits: (line: Line) => boolean): number[] => [...view.keys()].filter((index) => fits(view[index]!));
  const key = squeezed(anchor);
  if (!/\w/.test(key)) return [];
  const quoted = indices(({ keys }) => keys.exact === key);
  if (quoted.length > 0) return quoted;
  const name = /(\w+) ?(?:\(|$)/.exec(anchor.slice(0, 400))?.[1];
  return indices(
    ({ text }) => /^\w/.test(text) && /(\w+) ?\(/.exec(text.slice(0, 400))?.[1] === name && name !== undefined,
  );
}

/** A replacement may start and end inside a line. This gives it as a change to whole lines, or how often it fits. */
export function withinLines(change: Change, view: Line[]): { change: Change; match: Match } | number {
  const [old, fresh] = [oldLines(change).join('\n'), newLines(change).join('\n')];
  const text = view.map((line) => line.text).join('\n');
  const splitsWord = (at: number): boolean => /^\w\w$/.test(text.slice(Math.max(0, at - 1), at + 1));
  const found: number[] = [];
  for (let at = text.indexOf(old); at >= 0 && old.trim() !== ''; at = text.indexOf(old, at + old.length)) {
    if (change.place === 'everywhere' || !(splitsWord(at) || splitsWord(at + old.length))) found.push(at);
  }
  if (found.length === 0 || (found.length > 1 && change.place !== 'everywhere')) return found.length;
  if (text.length + found.length * fresh.length > maxFileCharacters) {
    throw new Rejected('unpatchable', `The ${change.name} makes the file larger than the limit of 1 MiB.`);
  }
  const from = text.lastIndexOf('\n', found[0]! - 1) + 1;
  const to = `${text}\n`.indexOf('\n', found.at(-1)! + old.length);
  const span = text.slice(from, to);
  const replaced =
    found.length > 1
      ? span.split(old).join(fresh)
      : text.slice(from, found[0]) + fresh + text.slice(found[0]! + old.length, to);
  const start = text.slice(0, from).split('\n').length - 1;
  const [removed, added] = [span.split('\n'), replaced.split('\n')];
  const lines = [...removed.map((line) => `-${line}`), ...added.map((line) => `+${line}`)];
  return { change: { ...change, lines }, match: { view, start, lines: view.slice(start, start + removed.length) } };
}

/** Says which line keeps a change from fitting. */
export function mismatchOf(change: Change, view: Line[], file: string): string {
  const old = oldLines(change).filter((line) => !/^\s*(\/\/|$)/.test(line));
  if (old.length === 0)
    return `The ${change.name} has no line of code from ${file} to show where it goes. Give it context.`;
  const start = `The ${change.name} does not match ${file}`;
  if (change.lines.some((line) => /^\+.*\w/.test(line)) && matchesIn(view, newLines(change), 'exact').length > 0) {
    return `${start}, which has its new lines already. Is it reversed, or applied before?`;
  }
  let fitting = 0;
  for (let step = 2 ** Math.floor(Math.log2(old.length)); step >= 1; step /= 2) {
    if (fitting + step < old.length && matchesIn(view, old.slice(0, fitting + step), 'code').length > 0)
      fitting += step;
  }
  const line = old[fitting]!;
  if (fitting === 0 || matchesIn(view, [line], 'code').length === 0) {
    const fix =
      change.form === 'replacement'
        ? 'Copy the old lines exactly.'
        : 'Copy old lines exactly, and start new ones with `+`.';
    return `${start}, which has no line ${excerpt(line)}. ${fix}`;
  }
  return `${start}, where ${excerpt(line)} does not follow ${excerpt(old[fitting - 1]!)}. Leave out no line between them.`;
}
