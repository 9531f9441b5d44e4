/** Text that is already HTML or SVG. Everything else that enters a page is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

/** False and null leave nothing, so that a part can be conditional. */
export type Content = Markup | string | number | false | null | undefined | Content[];

/** Controls are not allowed in XML, and those for direction could make code read as other code. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, '\ufffd');
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === false || content === null || content === undefined) return '';
  return printable(String(content).replace(/\r\n?/g, '\n')).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function markup(literals: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(literals.map((literal, index) => literal + sourceOf(contents[index])).join(''));
}
