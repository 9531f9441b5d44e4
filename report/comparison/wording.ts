import { isControlName } from '../../campaign/source.ts';
import type { PatchComparison } from '../../evaluation/compare/comparison.ts';
import { countOf } from '../wording.ts';

/** `named` sets off a name that came from a user. */
export function headlineOf(comparison: PatchComparison, named = (name: string): string => name): string {
  const [candidate, baseline] = [named(comparison.candidate), named(comparison.baseline)];
  if (comparison.verdict === null) return `${candidate} could not be judged against ${baseline}`;
  return `${candidate} ${comparison.verdict === 'pass' ? 'passes' : 'fails'} against ${baseline}`;
}

/** The headline where it stands alone. A file's name without its extension, such as `my`, may read as a word. */
export function titleOf(comparison: PatchComparison, named?: (name: string) => string): string {
  return `${isControlName(comparison.candidate) ? '' : 'The patch '}${headlineOf(comparison, named)}`;
}

/** What was asked for, which a reader must know to weigh the verdict. */
export interface Scope {
  /** Such as `suite`, `standard`. */
  source: [kind: string, name: string];
  only: string[];
  /** As they were given. */
  margins: string[];
  command: string;
}

const isEmpty = ({ scenarios, objective, limits }: PatchComparison): boolean =>
  scenarios.length === 0 && !objective && !limits?.length;

/** What makes a verdict say less than it seems to. */
export function caveatsOf(
  comparison: PatchComparison,
  { only, margins }: Scope,
  named = (name: string): string => name,
): string[] {
  const listed = (names: string[]): string => [...new Set(names)].map(named).join(', ');
  return [
    isEmpty(comparison) && 'The list of scenarios is empty, so there was nothing to judge.',
    only.length > 0 && `This verdict is on a subset: only ${listed(only)}.`,
    margins.length > 0 && `Margins were changed: ${listed(margins)}.`,
  ].filter((sentence) => sentence !== false);
}

export function methodOf(comparison: PatchComparison): string[] {
  const { backend, msquic, seed, comparisons, sanitized } = comparison;
  if (isEmpty(comparison)) return [`Both sides were built in MsQuic ${msquic}, and nothing was run.`];
  return [
    'A figure is worse or better only if its whole interval lies beyond the margin, and no gain cancels a regression. ' +
      `The intervals are widened to hold at 95% for all ${countOf(comparisons, 'comparison')} together, ` +
      'but a figure that is no worse has its ordinary 95% interval, unless that would read as a gain. ' +
      'Differences and margins of percentages are in points.',
    `Both sides ran under the ${backend} backend on the same seeds, which follow from seed ${seed}. ` +
      `MsQuic was ${msquic}.` +
      (sanitized > 0 ? ` The candidate also ran under the sanitizers on ${countOf(sanitized, 'scenario')}.` : ''),
  ];
}
