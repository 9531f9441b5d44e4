import type { Source } from '../../campaign/source.ts';
import type { Draft } from '../../store/drafts.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { listing } from '../../proposers/prompt.ts';

export interface Parent {
  id: string;
  source: Source;
}

/** A source of ccforge's own making, written as a reply so that it is guarded, built and traced as any other. */
export function draftOf(origin: Draft['origin'], parent: Parent, source: Source, what: string): Draft {
  const text = `${listing(what, 'diff', toPatch(parent.source, source))}\n`;
  return { origin, parent: parent.id, text };
}
