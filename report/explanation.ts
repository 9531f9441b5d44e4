import { proseOf } from '../candidates/reply/idea.ts';
import { type Content, markup, type Markup } from './page/markup.ts';
import { code, note } from './page/parts.ts';
import { clipped } from './wording.ts';

const maxCharacters = 6000;

/** The marks of Markdown that models use most. The rest, HTML included, stays as it was typed. */
function inline(line: string): Content {
  const heading = /^#{1,6} +([^#].*)/.exec(line)?.[1];
  if (heading) return markup`<b>${inline(heading)}</b>`;
  return line.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece.startsWith('`') ? code(piece.slice(1, -1)) : markup`<b>${inline(piece.slice(2, -2))}</b>`;
  });
}

export function explanationOf(reply: string): Markup {
  const prose = proseOf(reply);
  if (prose.length === 0) return note('The reply has no prose.');
  const lines = clipped(prose.join('\n'), maxCharacters).split('\n');
  return markup`<blockquote>${lines.map((line) => markup`<p>${inline(line)}</p>`)}</blockquote>`;
}
