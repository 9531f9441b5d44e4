import { type Change, newLines, oldLines } from '../reply/edits/edit.ts';

export interface Line {
  text: string;
  /** Its text without white space, and that without a `//` comment. */
  keys: { exact: string; code: string };
  state: 'kept' | 'added' | 'removed';
}

/** Where a change fits in one view of a file. */
export interface Match {
  view: Line[];
  start: number;
  /** One for each of its old lines. An empty line or a comment that the file lacks has none. */
  lines: (Line | undefined)[];
}

export const squeezed = (text: string): string => text.replace(/\s+/g, '');

function lineOf(text: string, state: Line['state']): Line {
  const exact = squeezed(text);
  return { text, state, keys: { exact, code: exact.replace(/\/\/[^"]*$/, '') } };
}

const codeOf = (lines: string[]): string => lines.map((text) => lineOf(text, 'kept').keys.code).join('');

/** Where the lines stand in a view. By `code`, empty lines and comments on either side do not count. */
export function matchesIn(view: Line[], texts: string[], by: keyof Line['keys']): Match[] {
  const counts = (key: string): boolean => by === 'exact' || key !== '';
  const keys = texts.map((text) => lineOf(text, 'kept').keys[by]);
  const wanted = keys.filter(counts);
  const places = [...view.keys()].filter((index) => counts(view[index]!.keys[by]));
  const matches: Match[] = [];
  for (let at = 0; wanted.length > 0 && at + wanted.length <= places.length; at++) {
    if (!wanted.every((key, offset) => view[places[at + offset]!]!.keys[by] === key)) continue;
    let next = at;
    matches.push({
      view,
      start: places[at]!,
      lines: keys.map((key) => (counts(key) ? view[places[next++]!] : undefined)),
    });
  }
  return matches;
}

const codeIn = (view: Line[]): string => view.map(({ keys }) => keys.code).join('');

/** Whether each line that the change adds is somewhere in the view. */
export function hasAddedCode(view: Line[], { lines }: Change): boolean {
  const code = codeIn(view);
  return lines.every((line) => line[0] !== '+' || code.includes(codeOf([line.slice(1)])));
}

/** Whether the view has the change's new code, and its old code nowhere else. Layout and comments do not count. */
export function shows(view: Line[], change: Change): boolean {
  const code = codeIn(view);
  const [old, fresh] = [codeOf(oldLines(change)), codeOf(newLines(change))];
  if (!code.includes(fresh)) return false;
  // Comments or a line number may place it where no code can tell.
  if (old === '') return change.oldIndex === undefined && oldLines(change).length === 0 && !change.anchor;
  const elsewhere = fresh.includes(old) && fresh !== '' ? code.replaceAll(fresh, '\n') : code;
  return !elsewhere.includes(old);
}

/** A file under change. It remembers its removed lines, since hunks speak of the file as it was. */
export class Draft {
  private lines: Line[];

  constructor(text: string) {
    this.lines = text.split('\n').map((line) => lineOf(line, 'kept'));
  }

  get before(): Line[] {
    return this.lines.filter(({ state }) => state !== 'added');
  }

  get now(): Line[] {
    return this.lines.filter(({ state }) => state !== 'removed');
  }

  get text(): string {
    return this.now.map(({ text }) => text).join('\n');
  }

  /** What earlier changes have done at the very lines that this one removes, or where it adds. */
  clashOf(change: Change, match: Match): 'none' | 'same' | 'other' {
    const steps = this.stepsOf(change, match);
    const addedAt = (at: number): string[] => {
      let [from, to] = [at, at];
      while (this.lines[from - 1]?.state === 'added') from--;
      while (this.lines[to]?.state === 'added') to++;
      return this.lines.slice(from, to).map(({ text }) => text);
    };
    const gone = steps.removed.filter(({ state }) => state === 'removed');
    if (gone.length === 0 && steps.added.every(({ at }) => addedAt(at).length === 0)) return 'none';
    const addsTheSame = steps.added.every(({ at, texts }) => codeOf(addedAt(at)) === codeOf(texts));
    return addsTheSame && gone.length === steps.removed.length ? 'same' : 'other';
  }

  apply(change: Change, match: Match): void {
    const { removed, added } = this.stepsOf(change, match);
    for (const { at, texts } of added.toReversed()) {
      const lines = texts.map((text) => lineOf(text, 'added'));
      this.lines = this.lines.slice(0, at).concat(lines, this.lines.slice(at));
    }
    const dropped = new Set(removed.filter(({ state }) => state === 'added'));
    for (const line of removed) line.state = 'removed';
    this.lines = this.lines.filter((line) => !dropped.has(line));
  }

  private stepsOf(change: Change, match: Match): { removed: Line[]; added: { at: number; texts: string[] }[] } {
    const removed: Line[] = [];
    const added: { at: number; texts: string[] }[] = [];
    const first = match.view[match.start];
    let [at, next, isRemoving] = [first ? this.lines.indexOf(first) : this.lines.length, 0, false];
    for (const text of change.lines) {
      if (text[0] === '+') {
        if (added.at(-1)?.at !== at) added.push({ at, texts: [] });
        added.at(-1)!.texts.push(text.slice(1));
        continue;
      }
      const line = match.lines[next++];
      if (!line) continue;
      const index = this.lines.indexOf(line, at);
      // Comments amid removed lines go with them, even if the change left them out.
      const skipped = isRemoving ? this.lines.slice(at, index).filter(({ keys }) => keys.code === '') : [];
      isRemoving = text[0] === '-';
      if (isRemoving) removed.push(...skipped.filter(({ state }) => state === 'kept'), line);
      at = index + 1;
    }
    return { removed, added };
  }
}
