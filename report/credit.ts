import { isProposer } from '../campaign/origin.ts';
import type { Worth } from '../campaign/progress.ts';
import { type Source, targets } from '../campaign/source.ts';
import { fromPatch } from '../candidates/patch/diff.ts';
import { type Edit, editsOf, locate, overlap } from '../candidates/variation/edits.ts';
import { mateOf } from '../search/refine/drafts.ts';
import { type Campaign, stockOf } from '../store/campaigns.ts';
import { type Ancestor, lineageOf } from '../store/lineage.ts';
import type { Database } from '../store/tables.ts';

/** The reply whose explanation says most about a patch. */
export interface Credit {
  author: Ancestor;
  /** The edit that it is quoted for. Absent where no edit of a reply has a measured worth. */
  edit?: Worth;
}

type Find = (id: string) => Promise<Ancestor | undefined>;

const isWritten = ({ origin }: Ancestor): boolean => isProposer(origin) || origin === 'start';

/** Whether most of an edit was there already. Polish changes numbers only, so across it they do not count. */
function isEarlierForm(earlier: Edit, edit: Edit, acrossPolish: boolean): boolean {
  if (!overlap(earlier, edit) && !(earlier.part === edit.part && earlier.from === edit.from)) return false;
  const keysOf = ({ lines }: Edit): string[] =>
    lines.map(({ key }) => (acrossPolish ? key.replace(/[\d.]+/g, '') : key));
  const before = new Set(keysOf(earlier));
  const kept = keysOf(edit).filter((key) => before.has(key));
  return edit.lines.length === 0 ? earlier.lines.length === 0 : kept.length > edit.lines.length / 2;
}

/** Follows an edit back through parents, and through the mates of crossings, to the candidate that first had it. */
async function authorOf(edit: Edit, holder: Ancestor, stock: Source, find: Find): Promise<Ancestor> {
  for (const id of [holder.parent, holder.origin === 'crossing' && mateOf(holder.text)]) {
    const before = id ? await find(id) : undefined;
    const edits = before ? editsOf(stock, fromPatch(stock, before.patch)) : [];
    const earlier = edits.find((each) => isEarlierForm(each, edit, holder.origin === 'polish'));
    if (before && earlier) return authorOf(earlier, before, stock, find);
  }
  return holder;
}

function greatestStep(line: Ancestor[]): Ancestor {
  const utilityOf = (ancestor?: Ancestor): number => ancestor?.confirmed ?? ancestor?.estimate ?? 0;
  const steps = line.map((ancestor, index) => ({ ancestor, gain: utilityOf(ancestor) - utilityOf(line[index + 1]) }));
  return steps.filter(({ ancestor }) => isWritten(ancestor)).sort((a, b) => b.gain - a.gain)[0]!.ancestor;
}

/** `line` is a candidate and its parents. */
export async function creditAmong(line: Ancestor[], stock: Source, find: Find): Promise<Credit> {
  const best = line[0]!;
  const edits = editsOf(stock, fromPatch(stock, best.patch));
  const gainful = (best.worths ?? []).filter(({ worth }) => (worth ?? 0) > 0).sort((a, b) => b.worth! - a.worth!);
  for (const worth of gainful) {
    const edit = edits.find(
      (each) => targets[stock.target][each.part] === worth.file && locate(stock, each).line === worth.line,
    );
    const author = edit && (await authorOf(edit, best, stock, find));
    if (author && isWritten(author)) return { author, edit: worth };
  }
  return { author: greatestStep(line) };
}

export async function creditOf(db: Database, { name }: Campaign, line: Ancestor[]): Promise<Credit> {
  return creditAmong(line, await stockOf(db, name), async (id) => (await lineageOf(db, name, id))[0]);
}
