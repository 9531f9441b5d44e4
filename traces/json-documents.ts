import type { Place } from './message.ts';
import type { TraceFile } from './trace-file.ts';

/** Where the JSON in a text begins; -1 when there is none. An event of iperf3 may follow a time on its line. */
export function jsonStart(text: string): number {
  return text.slice(0, 4096).search(/^[ \t]*(\{\s*"|\[\s*(\{|\[\s*["\d]|[\d.]+\s*,))|\{"event":/m);
}

/** One JSON document, or several objects one after another with perhaps a tool's messages between them. */
export function parseDocuments(file: TraceFile, start: number): unknown[] {
  const text = file.boundedText.trimEnd().replace(/```$/, '');
  const spans = text.slice(start).trimStart().startsWith('{') ? objectSpans(text, start) : [{ start, isClosed: true }];
  const last = spans.at(-1)!;
  if (spans.length > 2 && !last.isClosed && !text.includes('\n', last.start)) {
    file.warn('the last line is cut short, so it is left out', placeOf(text, last.start));
    spans.pop();
  }
  return spans.map((span) => parse(file, text, span));
}

interface Span {
  start: number;
  end?: number;
  isClosed: boolean;
}

function objectSpans(text: string, start: number): Span[] {
  const spans: Span[] = [];
  let [depth, inString] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      inString = character !== '"';
    } else if (character === '{') {
      if (depth++ === 0) spans.push({ start: at, isClosed: false });
    } else if (depth > 0) {
      inString = character === '"';
      if (character === '}' && --depth === 0) Object.assign(spans.at(-1)!, { end: at + 1, isClosed: true });
    } else if (text.startsWith('":', at)) {
      // A key outside any object: a brace is missing or one too many, and the parser says where.
      return [...spans.slice(0, -1), { start: spans.at(-1)!.start, isClosed: true }];
    }
  }
  return spans;
}

function parse(file: TraceFile, text: string, { start, end }: Span): unknown {
  try {
    return JSON.parse(text.slice(start, end));
  } catch (error) {
    const { message } = error as SyntaxError;
    // The parser gives either a position or an excerpt around the fault.
    const excerpt = /, \.\.\."(.*)"(\.\.\.)? is not valid/s.exec(message)?.[1];
    const offset = Number(/at position (\d+)/.exec(message)?.[1] ?? (message.includes('end of') ? Infinity : 0));
    const place = placeOf(text, excerpt ? text.indexOf(excerpt, start) + excerpt.length / 2 : start + offset);
    const cause = message.replace(/( at position|, \.*").*/s, '');
    return file.refuse(`the JSON is broken or cut short (${cause}). Correct it or save it again`, place);
  }
}

function placeOf(text: string, position: number): Place {
  return { line: text.slice(0, position).split('\n').length };
}
