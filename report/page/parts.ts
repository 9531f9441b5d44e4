import { shortId } from '../wording.ts';
import { type Content, markup, type Markup } from './markup.ts';

export interface Section {
  id: string;
  title: string;
  body: Content;
}

export interface Column<Row> {
  head: string;
  cell(row: Row): Content;
  /** Figures are the default, and stand to the right. */
  kind?: 'name' | 'prose';
  /** What the reader can sort it by. Null comes last either way. */
  key?(row: Row): number | string | null;
}

export function table<Row>(caption: string, columns: Column<Row>[], rows: Row[]): Markup {
  const heads = columns.map(({ head, kind, key }) => {
    const label = key ? markup`<button type="button">${head}</button>` : head;
    return markup`<th scope="col" class="${kind ?? 'figure'}">${label}</th>`;
  });
  const cellOf = (row: Row, { cell, kind, key }: Column<Row>): Markup =>
    markup`<td${kind && markup` class="${kind}"`}${key && markup` data-key="${key(row)}"`}>${cell(row)}</td>`;
  const lines = rows.map((row) => markup`<tr>${columns.map((column) => cellOf(row, column))}</tr>\n`);
  // A table that is wider or longer than its frame scrolls, also by keyboard.
  return markup`<h3>${caption}</h3><div class="frame" tabindex="0" role="region" aria-label="${caption}">
    <table><thead><tr>${heads}</tr></thead><tbody>${lines}</tbody></table></div>`;
}

export function facts(entries: [term: string, meaning: Content][]): Markup {
  const given = entries.filter(([, meaning]) => meaning);
  return markup`<dl>${given.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>`;
}

export function gallery(charts: (Markup | false | null)[]): Markup {
  return markup`<div class="gallery">${charts.map((chart) => chart && markup`<figure>${chart}</figure>`)}</div>`;
}

/** Side by side where the page is wide enough. */
export function abreast(...parts: Content[]): Markup {
  return markup`<div class="abreast">${parts.map((part) => part && markup`<div>${part}</div>`)}</div>`;
}

export function paragraph(...content: Content[]): Markup {
  return markup`<p>${content}</p>`;
}

export function note(...content: Content[]): Markup {
  return markup`<p class="note">${content}</p>`;
}

export function code(text: string): Markup {
  return markup`<code>${text}</code>`;
}

export function candidateId(id: string | undefined): Content {
  return id === undefined ? '-' : markup`<code title="${id}">${shortId(id)}</code>`;
}

export function tag(tone: 'better' | 'unclear' | 'worse', text: string): Markup {
  return markup`<span class="tag ${tone}">${text}</span>`;
}

export function folded(summary: Content, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>`;
}

export function verbatim(content: Content): Markup {
  return markup`<pre tabindex="0"><code>${content}</code></pre>`;
}
