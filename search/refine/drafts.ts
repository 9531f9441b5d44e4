import type { Source } from '../../campaign/source.ts';
import type { Draft } from '../../store/drafts.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { listing } from '../../proposers/listing.ts';

export interface Parent {
  id: string;
  source: Source;
}

/** A source of ccforge's own making, written as a reply so that it is guarded, built and traced as any other. */
export function draftOf(origin: Draft['origin'], parent: Parent, source: Source, what: string): Draft {
  const text = `${listing(what, 'diff', toPatch(parent.source, source))}\n`;
  return { origin, parent: parent.id, text };
}

export const crossingNote = (mateId: string): string => `These edits come from ${mateId}`;

/** The candidate that a crossing took edits from. Only its text records that. */
export const mateOf = (crossingText: string): string | undefined =>
  new RegExp(crossingNote('([0-9a-f]+)')).exec(crossingText)?.[1];
