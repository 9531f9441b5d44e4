import type { Finding } from '../../campaign/finding.ts';
import type { Source } from '../../campaign/source.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { type Binary, compile } from '../../emulator/toolchain/compile.ts';
import { msquicFolder } from '../../emulator/toolchain/msquic.ts';
import { type Part, parts } from '../patch/diff.ts';
import { sourceHash } from '../patch/hash.ts';
import { loadParser } from '../patch/parser.ts';
import { type Review, review } from '../review/review.ts';
import { withTrueComments } from './comments.ts';
import { withoutDeadEdits } from './dead-edits.ts';
import { foldArithmetic } from './fold.ts';
import { msquicTypes, type Names, namesOf } from './names.ts';
import { withoutUnused } from './unused.ts';

/** A source with what the compiler and the review make of it. */
export interface Version extends Review {
  source: Source;
  sourceHash: string;
  binary: Binary;
}

export type StepName = 'arithmetic' | 'dead edits' | 'unused code' | 'comments';

export interface TidyStep {
  step: StepName;
  /** What showed that the controller does the same. Null if that was not shown, and the step was left out. */
  proof: 'object code' | 'records' | null;
}

export interface Tidied {
  original: Version;
  tidied: Version;
  /** Those that found something to change. */
  steps: TidyStep[];
}

/** Runs both, and says whether their records are identical. */
export type SameRecords = (original: Version, changed: Version) => Promise<boolean>;

const sameBytes = (a: Binary, b: Binary): boolean => Buffer.compare(a, b) === 0;
const mostFoldings = 4;

/** Lines move, so findings are only counted. */
function hasMore(findings: Finding[], than: Finding[]): boolean {
  const count = (all: Finding[], kind: string): number => all.filter((each) => each.kind === kind).length;
  return findings.some(({ kind }) => count(findings, kind) > count(than, kind));
}

class Tidier {
  constructor(
    private readonly stock: Source,
    private readonly foreign: Names['foreign'],
    private readonly notify: Notify,
  ) {}

  async versionOf(source: Source, before?: Version): Promise<Version | undefined> {
    const built = await compile(source, this.notify);
    if (built.status !== 'ok') return undefined;
    const { binary } = built;
    const hash = sourceHash(source);
    // Other comments can only move the lines of findings.
    if (before?.sourceHash === hash && before.findings.length === 0) return { ...before, source, binary };
    const reviewed = await review({ stock: this.stock, source, binary }, this.notify);
    return before && hasMore(reviewed.findings, before.findings)
      ? undefined
      : { source, sourceHash: hash, binary, ...reviewed };
  }

  /** Each keeps the values by its own reasoning. The runs only check that, since they reach too little to prove it. */
  readonly steps: Record<StepName, (current: Version) => Source | Promise<Source>> = {
    arithmetic: ({ source }) => this.folded(source, mostFoldings),
    'dead edits': (current) =>
      withoutDeadEdits(this.stock, current.source, async (undone) => {
        const built = await compile(undone, this.notify);
        return (
          built.status === 'ok' && sameBytes(built.binary, current.binary) && !!(await this.versionOf(undone, current))
        );
      }),
    'unused code': ({ source }) => withoutUnused(this.stock, source),
    comments: ({ source }) =>
      this.eachFile(source, (part, names) => withTrueComments(this.stock[part], source[part], names)),
  };

  /** One folding can lay another bare. */
  private folded(source: Source, times: number): Source {
    const code = foldArithmetic(source.code, {
      names: namesOf(source, this.foreign),
      before: this.stock.code,
      keepsValues: true,
    });
    return code === source.code || times === 1 ? { ...source, code } : this.folded({ ...source, code }, times - 1);
  }

  private eachFile(source: Source, rewrite: (part: Part, names: Names) => string): Source {
    const names = namesOf(source, this.foreign);
    return { ...source, code: rewrite('code', names), header: rewrite('header', names) };
  }
}

/** The same controller as a person would have written it. Undefined if it does not compile to begin with. */
export async function tidy(
  stock: Source,
  source: Source,
  sameRecords: SameRecords,
  notify: Notify,
): Promise<Tidied | undefined> {
  await loadParser();
  const types = await msquicTypes(await msquicFolder(notify));
  const tidier = new Tidier(stock, (name) => types.get(name), notify);
  const original = await tidier.versionOf(source);
  if (!original) return undefined;
  let tidied = original;
  const steps: TidyStep[] = [];
  for (const step of Object.keys(tidier.steps) as StepName[]) {
    const proposed = await tidier.steps[step](tidied);
    if (parts.every((part) => proposed[part] === tidied.source[part])) continue;
    const next = await tidier.versionOf(proposed, tidied);
    const isSameCode = next && sameBytes(next.binary, tidied.binary);
    const proof = isSameCode ? 'object code' : next && (await sameRecords(original, next)) ? 'records' : null;
    steps.push({ step, proof });
    if (next && proof) tidied = next;
  }
  return { original, tidied, steps };
}
