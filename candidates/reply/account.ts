import type { Rejection } from '../../campaign/source.ts';
import { listedUpTo } from '../../campaign/wording.ts';
import { Rejected } from './rejected.ts';

/** A piece of a reply that looks like an edit, and that the candidate does not have. */
export type Omission =
  /** It makes no difference to the controller that the writer meant. `kind` heads the list of its like. */
  | { name: string; kind: string }
  /** The candidate would be another program than the writer meant. */
  | { fault: Rejection };

const maxListedNames = 5;

export const unpatchable = (reason: string): Omission => ({ fault: { status: 'unpatchable', reason } });

/**
 * The rule that no edit is lost in silence. It throws for the first omission that makes the candidate wrong, and
 * otherwise gives the words by which the verdict names them all.
 */
export function accountFor(omissions: Omission[]): string | null {
  const namesByKind = new Map<string, Set<string>>();
  for (const omission of omissions) {
    if ('fault' in omission) throw new Rejected(omission.fault.status, omission.fault.reason);
    namesByKind.set(omission.kind, (namesByKind.get(omission.kind) ?? new Set<string>()).add(omission.name));
  }
  return [...namesByKind].map(([kind, names]) => `${kind}: ${namesOf([...names])}.`).join(' ') || null;
}

export function namesOf(names: string[]): string {
  return names.length > maxListedNames ? listedUpTo(maxListedNames, names) : names.join(', ');
}
