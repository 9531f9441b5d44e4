import { type Source, targets } from '../../campaign/source.ts';
import { type Change, type Edit, isSigned, oldLines } from '../reply/edits/edit.ts';
import { splitAtSeams } from '../reply/edits/gaps.ts';
import { partOf } from '../reply/edits/paths.ts';
import { type Part, parts } from './diff.ts';
import { Draft, type Line, type Match, matchesIn, shows } from './draft.ts';
import { anchorsOf, mismatchOf, narrowed, placesOf, withinLines } from './locate.ts';

export interface Edited {
  source: Source;
  /** The edits that found no place, each with the reason. */
  unfit: Map<Edit, Miss>;
}

/** Why a change found no place. */
export interface Miss {
  reason: string;
  /** Its lines stand together nowhere. */
  isAbsent?: boolean;
  /** Neither file has even one of them, short ones aside. */
  isUnrelated?: boolean;
}

/** Applies edits that a person or a model wrote: their line numbers may be off, but their context must be there. */
export function applyEdits(parent: Source, edits: Edit[]): Edited {
  const commits = [...new Set(edits.map(({ commit }) => commit))].sort((a, b) => a - b);
  const edited = applyCommits(parent, edits, commits);
  if (edited.unfit.size === 0 || commits.length < 2) return edited;
  // `git log --reverse` looks no different from `git log`.
  const reversed = applyCommits(parent, edits, commits.toReversed());
  return reversed.unfit.size === 0 ? reversed : edited;
}

function applyCommits(parent: Source, edits: Edit[], commits: number[]): Edited {
  const source = { ...parent };
  const unfit = new Map<Edit, Miss>();
  const names = targets[parent.target];
  const earlier = new Set<string>();
  for (const commit of commits) {
    const files = { code: new Patcher(source.code, names.code), header: new Patcher(source.header, names.header) };
    const own = edits.filter((each) => each.commit === commit);
    for (const edit of own) {
      // A commit that is given twice must not move on to similar lines. After a revert, its own lines are back.
      if (earlier.has(keyOf(edit)) && !parts.some((part) => files[part].hasAtStatedPlace(edit))) continue;
      const miss = applyToEither(files, edit, edit.path === undefined ? undefined : partOf(edit.path, parent.target));
      if (miss) unfit.set(edit, miss);
    }
    for (const edit of own) if (edit.oldIndex !== undefined && !unfit.has(edit)) earlier.add(keyOf(edit));
    for (const part of parts) source[part] = files[part].draft.text;
  }
  return { source, unfit };
}

const keyOf = ({ path, oldIndex, lines }: Edit): string => JSON.stringify([path, oldIndex, lines]);

/** An edit goes to the file that it names, unless only the other one has its lines. */
function applyToEither(files: Record<Part, Patcher>, edit: Edit, named: Part | undefined): Miss | undefined {
  const [first, second] = named === 'header' ? [files.header, files.code] : [files.code, files.header];
  if (edit.isFirstOfFile) first.startAgain();
  const miss = first.apply(edit);
  if (!miss?.isAbsent || oldLines(edit).length === 0) return miss;
  const otherMiss = second.apply(edit);
  if (!otherMiss?.isAbsent) return otherMiss;
  const pieces = splitAtSeams(edit);
  const file = [first, second].find((each) => pieces.length > 1 && pieces.every((piece) => each.has(piece)));
  if (file) return pieces.reduce<Miss | undefined>((missed, piece) => missed ?? file.apply(piece), undefined);
  const [known, otherKnown] = [first.knownLines(edit), second.knownLines(edit)];
  return { ...(!named && otherKnown > known ? otherMiss : miss), isUnrelated: known + otherKnown === 0 };
}

/** Applies changes to one file, in the order in which they come. */
class Patcher {
  readonly draft: Draft;
  /** How far the last hunk was from the line that it stated. */
  private drift = 0;
  /** Where the last change started. */
  private previous?: Line;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.draft = new Draft(text);
  }

  /** What follows a file's header is placed with no regard to the changes before. */
  startAgain(): void {
    [this.drift, this.previous] = [0, undefined];
  }

  has(change: Change): boolean {
    return placesOf(change, this.draft.before).length > 0;
  }

  hasAtStatedPlace(change: Change): boolean {
    return oldLines(change).length > 0 && this.statedPlace(change, this.draft.before) !== undefined;
  }

  knownLines(change: Change): number {
    const keys = new Set(this.draft.before.map((line) => line.text.trim()));
    return oldLines(change).filter((line) => /\w{6}/.test(line) && keys.has(line.trim())).length;
  }

  apply(change: Change): Miss | undefined {
    const { before, now } = this.draft;
    if (change.lines.length === 0) {
      this.previous = before[anchorsOf(change.anchor ?? '', before)[0] ?? -1] ?? this.previous;
      return undefined;
    }
    const isRepeat = this.has(change) && shows(now, change) && !shows(before, change);
    if (isRepeat) return undefined;
    if (change.place === 'everywhere') return this.applyWithinLines(change);

    const stated = this.statedPlace(change, before);
    const attempts: (() => Match[])[] = [
      () => (stated ? [stated] : []),
      () => [this.statedPlace(change, now) ?? []].flat().filter(() => oldLines(change).length > 0),
      // A replacement speaks of the file as the edits before it left it, and a hunk of the file as it was.
      ...(change.form === 'replacement' ? [now, before] : [before, now]).map((view) => () => placesOf(change, view)),
    ];
    const overlaps = this.miss(
      change,
      `overlaps an earlier edit, which changes the same lines of ${this.file} in another way. Give one of them.`,
    );
    let hasClashed = false;
    for (const attempt of attempts) {
      const places = attempt();
      if (places.length === 0) continue;
      const [match, ...others] = narrowed(places, change, this.previous);
      // Context alone only shows where the next change is.
      if (!change.lines.some(isSigned)) return void (this.previous = others.length > 0 ? undefined : match?.lines[0]);
      if (!match || others.length > 0) return hasClashed ? overlaps : this.ambiguous(change, places.length);
      const clash = match.view === before ? this.draft.clashOf(change, match) : 'none';
      if (clash === 'same') return undefined;
      // Only a change to what the earlier edit added can follow it at the same place.
      if (clash === 'none' && (!hasClashed || match.lines.some((line) => line?.state === 'added')))
        return this.applyAt(change, match);
      hasClashed = true;
    }
    if (hasClashed) return overlaps;
    return change.form === 'replacement' ? this.applyWithinLines(change) : this.absent(change);
  }

  private statedPlace(change: Change, view: Line[]): Match | undefined {
    const old = oldLines(change);
    const starts = change.oldIndex === undefined ? [] : [change.oldIndex + this.drift, change.oldIndex];
    if (old.length > 0) {
      const places = starts.length > 0 ? matchesIn(view, old, 'exact') : [];
      return starts.flatMap((at) => places.filter(({ start }) => start === at))[0];
    }
    if (change.place === 'end of file') starts.push(view.length - Number(view.at(-1)!.text === ''));
    const start = starts.find((at) => at >= 0 && at <= view.length);
    return start === undefined ? undefined : { view, start, lines: [] };
  }

  private applyAt(change: Change, match: Match): undefined {
    this.draft.apply(change, match);
    this.drift = match.start - (change.oldIndex ?? match.start);
    this.previous = match.lines.find((line) => line !== undefined);
  }

  private applyWithinLines(change: Change): Miss | undefined {
    const found = withinLines(change, this.draft.now);
    if (typeof found !== 'number') return this.applyAt(found.change, found.match);
    return found === 0 ? this.absent(change) : this.ambiguous(change, found);
  }

  private miss(change: Change, fault: string): Miss {
    return { reason: `The ${change.name} ${fault}` };
  }

  private ambiguous(change: Change, count: number): Miss {
    return this.miss(change, `fits in several places of ${this.file}, ${count} in all. Give it more context.`);
  }

  private absent(change: Change): Miss {
    return { reason: mismatchOf(change, this.draft.now, this.file), isAbsent: true };
  }
}
