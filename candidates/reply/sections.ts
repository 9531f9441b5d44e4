import { type Heading, readHeading } from './heading.ts';
import { splitProse } from './prose.ts';

/** A run of text that may be code. */
export interface Block {
  code: string;
  /** The language that its fence names, in lower case. */
  language: string;
  /** Nothing follows it, not even a closing fence. */
  endsReply: boolean;
  /** The line of prose before it. */
  introduction: string;
  /** A heading that promises a block, or an edit to lines, comes before it. */
  followsEdit: boolean;
}

export interface Section {
  /** Missing for what comes before the first heading. */
  heading?: Heading;
  blocks: Block[];
  prose: string[];
  /** A diff or another edit to lines stands under its heading. */
  hasEdit?: boolean;
}

/** The line that stands where an edit to lines was taken out of a text. */
export const editMark = '\ufffc';

const fence = /`{3,}|^[ \t>]*~{3,}|^\s*<pre>(?:<code[^>]*>)?|(?:<\/code>)?<\/pre>/;
const languageTag = /^ ?\{?\.?(c\+\+|cpp|c|h|diff|patch|[a-z]+(?=\s*$))(?![\w(])(?::\S*|\}| \w+=.*| \S+\.[ch]$)?/i;
const nameOnNextLine = /((?:UPDATE [A-Z]{8}|ADD MEMBER TO)[:* ]{0,5})\n{1,2} {0,8}(?=`\w+`:?$)/gim;
const proseLanguages = new Set(['markdown', 'md', 'text', 'txt', 'plaintext']);

/**
 * Splits a reply at its headings and fences. Fences are not paired as in Markdown, since models nest them, glue them
 * to code and forget them: each only ends a run of text, and what a run holds decides whether it is code.
 */
export function readSections(text: string): Section[] {
  const sections: Section[] = [{ blocks: [], prose: [] }];
  let lines: string[] = [];
  let [language, margin, hasPassedEdit] = ['', /^/, false];
  const introduction = (): string => {
    const { prose, heading } = sections.at(-1)!;
    return prose.at(-1) ?? (heading && !heading.firm ? heading.text : '');
  };

  const endRun = (by: 'fence' | 'heading' | 'end'): void => {
    const { blocks, prose } = sections.at(-1)!;
    const run = lines.join('\n');
    const runs = language && by === 'fence' ? [{ isProse: false, text: run }] : splitProse(run);
    for (const [index, { isProse, text: code }] of runs.entries()) {
      const endsReply = by === 'end' && index === runs.length - 1;
      if (isProse) prose.push(code);
      else if (code.trim())
        blocks.push({ code, language, endsReply, introduction: introduction(), followsEdit: hasPassedEdit });
    }
    lines = [];
  };

  const addLine = (line: string): void => {
    if (line === editMark) {
      endRun('heading');
      sections.at(-1)!.hasEdit = hasPassedEdit = true;
      return;
    }
    const heading = readHeading(line, language !== '');
    if (!heading) return void lines.push(line);
    const isInsideFence = lines.every((each) => each.trim() === '') || /^\s*\/[/*]/.test(line);
    endRun('heading');
    if (!isInsideFence) language = '';
    sections.push({ heading, blocks: [], prose: [] });
    if (heading.inlineCode) lines.push(heading.inlineCode);
  };

  for (const whole of text.replace(nameOnNextLine, '$1 ').split('\n')) {
    let line = whole.replace(margin, '');
    for (let count = 0, mark = findFence(line); mark && count < 2; count++, mark = findFence(line)) {
      const before = line.slice(0, mark.index);
      if (/[^\s>]/.test(before)) addLine(before);
      endRun('fence');
      line = line.slice(mark.index + mark[0].length);
      const tag = languageTag.exec(line);
      language = proseLanguages.has(tag?.[1]!.toLowerCase() ?? '') ? '' : (tag?.[1]!.toLowerCase() ?? '');
      line = line.slice(tag?.[0].length ?? 0).trimStart();
      margin = marginOf(whole);
    }
    if (line !== '' || !findFence(whole)) addLine(line);
  }
  endRun('end');
  return settled(sections);
}

/** A writer who has headings in capitals means the others as prose, and prose may stand between heading and block. */
function settled(sections: Section[]): Section[] {
  const shouts = sections.some(({ heading }) => heading?.shouted);
  const kept: Section[] = [];
  for (const section of sections) {
    const { heading } = section;
    const previous = kept.at(-1);
    if (heading && shouts) heading.firm &&= heading.shouted;
    if (heading && !heading.firm && previous?.heading?.firm && previous.blocks.length === 0) {
      previous.prose.push(heading.text);
      previous.blocks = section.blocks;
      previous.hasEdit ||= section.hasEdit;
    } else kept.push(section);
  }
  const first = kept.findIndex(({ heading }) => heading?.firm);
  for (const { blocks } of first < 0 ? [] : kept.slice(first)) for (const block of blocks) block.followsEdit = true;
  return kept;
}

/** Tildes after other text, and backticks in a comment, are decoration. */
function findFence(line: string): RegExpExecArray | undefined {
  const mark = fence.exec(line);
  const before = line.slice(0, mark?.index);
  return mark && (!/^\s*(\/[/*]|\* )/.test(before) || /UPDATE|ADD/.test(before)) ? mark : undefined;
}

/** The indentation of a list item, or the `>` of a quotation, which the fenced lines share with their fence. */
export function marginOf(fenceLine: string): RegExp {
  const prefix = /^[ \t>]{0,40}/.exec(fenceLine)![0];
  return new RegExp(prefix.includes('>') ? `^[ >]{0,${prefix.length}}` : `^[ \\t]{0,${prefix.length}}`);
}
