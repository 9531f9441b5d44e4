import type { Rejection, Source } from '../../campaign/source.ts';
import { applyOrReject } from '../../candidates/apply.ts';
import type { BuildCache } from '../../candidates/build-cache.ts';
import { repairHintFor } from '../../candidates/repair-hint.ts';
import { idOf } from '../../candidates/sources.ts';
import type { Controller } from '../../evaluation/evaluation.ts';

/** A patch to a conversation's parent that has compiled. Its `sourceHash` is the id that it would have as a candidate. */
export interface Version extends Controller {
  status: 'ok';
  source: Source;
  /** What the reader left out of the patch. */
  leftOut: string | null;
}

export async function buildVersion(builds: BuildCache, parent: Source, patch: string): Promise<Version | Rejection> {
  const applied = await applyOrReject(parent, patch);
  if (applied.status !== 'ok') return applied;
  const { source, reason: leftOut } = applied;
  const sourceHash = idOf(applied.sourceHash);
  const build = await builds.build(sourceHash, () => source);
  if (build.status === 'ok') return { ...build, sourceHash, source, leftOut };
  const hint = await repairHintFor(source, builds.notify);
  return hint ? { ...build, reason: `${build.reason}\n\n${hint}` } : build;
}
