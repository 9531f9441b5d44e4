import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { type Outcome, ran } from '../../campaign/outcome.ts';
import { type Experiment, experimentHash } from '../../scenarios/experiment.ts';
import { contentHash } from '../../scenarios/hash.ts';
import type { OutcomeCache } from '../evaluation.ts';

export interface CacheLimits {
  /** In one file. */
  outcomes: number;
  /** In the whole folder. */
  bytes: number;
}

const defaultLimits: CacheLimits = { outcomes: 20_000, bytes: 64 * 2 ** 20 };

/** A file that is missing or damaged holds nothing. Its first line is the hash of the rest. */
async function readOutcomes(path: string): Promise<Map<string, Outcome>> {
  const [hash, text = ''] = (await readFile(path, 'utf8').catch(() => '')).split('\n');
  return new Map(hash === contentHash(text) ? (JSON.parse(text) as [string, Outcome][]) : []);
}

/** Removes the files that were used longest ago. */
async function trim(folder: string, maxBytes: number): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const files = await Promise.all(
    paths.map((path) =>
      stat(path).then(
        ({ size, mtimeMs }) => [{ path, size, mtimeMs }],
        () => [],
      ),
    ),
  );
  let bytes = 0;
  for (const { path, size } of files.flat().sort((a, b) => b.mtimeMs - a.mtimeMs)) {
    if ((bytes += size) > maxBytes) await rm(path, { force: true });
  }
}

/**
 * One source's outcomes in virtual time, kept in a file between commands. A file is only ever replaced whole, so
 * commands need no lock: the worst that a race does is to have some runs taken again.
 */
export class BaselineCache implements OutcomeCache {
  private readonly used = new Map<string, Outcome>();
  private hasNews = false;

  private constructor(
    private readonly path: string,
    private readonly sourceHash: string,
    private readonly stored: Map<string, Outcome>,
  ) {}

  /** `context` is all else that decides an outcome, besides the experiment. */
  static async open(folder: string, sourceHash: string, context: object): Promise<BaselineCache> {
    const path = join(folder, contentHash([sourceHash, context]));
    return new BaselineCache(path, sourceHash, await readOutcomes(path));
  }

  async find(sourceHash: string, experiments: Experiment[]): Promise<(Outcome | undefined)[]> {
    return experiments.map((experiment) => {
      if (sourceHash !== this.sourceHash) return undefined;
      const key = experimentHash(experiment);
      const outcome = this.used.get(key) ?? this.stored.get(key);
      if (outcome) this.used.set(key, outcome);
      return outcome;
    });
  }

  add(sourceHash: string, experiment: Experiment, outcome: Outcome): void {
    // A hang depends on the machine's speed.
    if (sourceHash !== this.sourceHash || !ran(outcome)) return;
    this.used.set(experimentHash(experiment), outcome);
    this.hasNews = true;
  }

  async save(limits: CacheLimits = defaultLimits): Promise<void> {
    if (!this.hasNews) return utimes(this.path, new Date(), new Date()).catch(() => undefined);
    const others = [...(await readOutcomes(this.path))].filter(([key]) => !this.used.has(key));
    const text = JSON.stringify([...this.used, ...others].slice(0, limits.outcomes));
    await mkdir(dirname(this.path), { recursive: true });
    const partial = `${this.path}.${randomUUID()}`;
    try {
      await writeFile(partial, `${contentHash(text)}\n${text}`);
      await rename(partial, this.path);
    } finally {
      await rm(partial, { force: true });
    }
    await trim(dirname(this.path), limits.bytes);
  }
}
