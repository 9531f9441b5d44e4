import type { FailedStatus } from '../../campaign/source.ts';

/** Carries a verdict from wherever it is reached up to `applyReply`, which returns it. */
export class Rejected extends Error {
  override readonly name = 'Rejected';

  constructor(
    readonly status: FailedStatus,
    reason: string,
  ) {
    super(reason);
  }
}

const maxExcerptCharacters = 80;

/** A reply's own words inside a reason: short, on one line, and with nothing that a terminal would obey. */
export function excerpt(text: string): string {
  const shown = text.trim().slice(0, maxExcerptCharacters);
  const more = text.trim().length > shown.length ? ' [...]' : '';
  return `\`${shown.replace(/\s+/g, ' ').replace(/\p{C}/gu, '?')}${more}\``;
}
