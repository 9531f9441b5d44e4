import { structuredPatch } from 'diff';
import { toPatch } from '../../../candidates/patch/diff.ts';

/**
 * Writes one edit in each of the forms that ccforge reads. An edit replaces `count` lines of the parent's `part`,
 * from the index `at`, with `lines`. Its `block` is the same change as an update block.
 */

export function edited(parent, edits) {
  const source = { ...parent };
  for (const { part, at, count, lines } of edits.toSorted((a, b) => b.at - a.at)) {
    source[part] = source[part]
      .split('\n')
      .toSpliced(at, count, ...lines)
      .join('\n');
  }
  return source;
}

const pathOf = ({ part }) => `src/core/bbr.${part === 'code' ? 'c' : 'h'}`;
const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n`;
const squeezed = (lines) => `\n${lines.map((line) => line.replace(/\s/g, '')).join('\n')}\n`;

/** The edit with as much context as it takes to fit in one place. */
function withContext(parent, { part, at, count, lines }, least) {
  const all = parent[part].split('\n');
  for (let width = least; ; width++) {
    const [above, below] = [all.slice(at - width, at), all.slice(at + count, at + count + width)];
    const removed = all.slice(at, at + count);
    const old = [...above, ...removed, ...below];
    if (!/\w/.test(old.join('').replace(/\/\/.*/, '')) || old[0].trim() === '' || old.at(-1).trim() === '') continue;
    if (squeezed(all).split(squeezed(old)).length > 2) continue;
    const sign = (mark, texts) => texts.map((text) => mark + text);
    const signed = [...sign(' ', above), ...sign('-', removed), ...sign('+', lines), ...sign(' ', below)];
    return { old: old.join('\n'), fresh: [...above, ...lines, ...below].join('\n'), signed: signed.join('\n') };
  }
}

const gitDiff = (parent, edit) => toPatch(parent, edited(parent, [edit]));

function replacement(parent, edit, [opener, closer]) {
  const { old, fresh } = withContext(parent, edit, 0);
  return `${opener}\n${old}\n=======\n${fresh}\n${closer}`;
}

const coloured = (line) => `\u001b[${{ '+': 32, '-': 31, '@': 36 }[line[0]] ?? 0}m${line}\u001b[m`;

function contextDiff(parent, edit) {
  const [hunk] = structuredPatch('', '', parent[edit.part], edited(parent, [edit])[edit.part]).hunks;
  const has = (sign) => hunk.lines.some((line) => line[0] === sign);
  const marked = (line) => `${line[0] !== ' ' && has('-') && has('+') ? '!' : line[0]} ${line.slice(1)}`;
  const side = (sign) => (has(sign) ? hunk.lines.filter((line) => [' ', sign].includes(line[0])).map(marked) : []);
  return [
    `*** a/${pathOf(edit)}\n--- b/${pathOf(edit)}\n***************`,
    `*** ${hunk.oldStart},${hunk.oldStart + hunk.oldLines - 1} ****`,
    ...side('-'),
    `--- ${hunk.newStart},${hunk.newStart + hunk.newLines - 1} ----`,
    ...side('+'),
    '',
  ].join('\n');
}

export const forms = {
  block: (_, { block }) => `${block.heading}\n${fenced('c', block.code)}`,
  git: gitDiff,
  context: contextDiff,
  mail: (parent, edit) =>
    `From ${'a'.repeat(40)} Mon Sep 17 00:00:00 2001\nFrom: tester\nSubject: [PATCH] Tune\n\n---\n${gitDiff(parent, edit)}-- \n2.43.0\n`,
  fenced: (parent, edit) => fenced('diff', gitDiff(parent, edit).trimEnd()),
  indented: (parent, edit) => forms.fenced(parent, edit).replace(/^(?=.)/gm, '   '),
  quoted: (parent, edit) => forms.fenced(parent, edit).replace(/^(?=.)/gm, '> '),
  coloured: (parent, edit) => gitDiff(parent, edit).replace(/^.+/gm, coloured),
  named: (parent, edit) =>
    `**${pathOf(edit)}**\n${fenced(
      'diff',
      gitDiff(parent, edit)
        .replace(/^[^]*?(?=@@)/, '')
        .trimEnd(),
    )}`,
  noContext(parent, edit) {
    const [hunk] = structuredPatch('', '', parent[edit.part], edited(parent, [edit])[edit.part], '', '', {
      context: 0,
    }).hunks;
    const range = (start, count) => `${count === 0 ? start - 1 : start},${count}`;
    const header = `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`;
    return [`--- a/${pathOf(edit)}`, `+++ b/${pathOf(edit)}`, header, ...hunk.lines, ''].join('\n');
  },
  noNumbers: (parent, edit) =>
    fenced('diff', `--- ${pathOf(edit)}\n+++ ${pathOf(edit)}\n@@ ... @@\n${withContext(parent, edit, 2).signed}`),
  noHeaders: (parent, edit) => fenced('diff', withContext(parent, edit, 0).signed),
  applyPatch: (parent, edit) =>
    `*** Begin Patch\n*** Update File: ${pathOf(edit)}\n@@\n${withContext(parent, edit, 3).signed}\n*** End Patch\n`,
  aider: (parent, edit) =>
    `${pathOf(edit)}\n${fenced('c', replacement(parent, edit, ['<<<<<<< SEARCH', '>>>>>>> REPLACE']))}`,
  cline: (parent, edit) =>
    `<replace_in_file>\n<path>${pathOf(edit)}</path>\n<diff>\n${replacement(parent, edit, ['------- SEARCH', '+++++++ REPLACE'])}\n</diff>\n</replace_in_file>\n`,
  toolTags(parent, edit) {
    const { old, fresh } = withContext(parent, edit, 0);
    return `<path>${pathOf(edit)}</path>\n<old_str>${old}</old_str>\n<new_str>${fresh}</new_str>\n`;
  },
  toolCall(parent, edit) {
    const { old, fresh } = withContext(parent, edit, 0);
    return fenced(
      'json',
      JSON.stringify({ command: 'str_replace', path: pathOf(edit), old_str: old, new_str: fresh }, null, 2),
    );
  },
};

export const envelopes = {
  none: (text) => text,
  reasoning: (text) => `<think>\nPerhaps:\n${fenced('diff', '-    return 1;\n+    return 2;')}</think>\n${text}`,
  crlf: (text) => text.replaceAll('\n', '\r\n'),
  result: (text) => JSON.stringify({ type: 'result', is_error: false, result: text }),
  completion: (text) => JSON.stringify({ choices: [{ message: { role: 'assistant', content: text } }] }, null, 1),
};

/** Changes the line that `pick` chooses among those which match. */
const atLine = (pattern, change) => (text, pick) => {
  const lines = text.split('\n');
  const found = [...lines.keys()].filter((index) => pattern.test(lines[index]));
  const index = found[pick % found.length];
  return index === undefined ? text : lines.toSpliced(index, 1, ...[change(lines[index])].flat()).join('\n');
};

const isDiff = (text) => /^[-+] {4}|^[-+]const|^@@/m.test(text);
const ofDiffs = (damage) => (text, pick) => (isDiff(text) ? damage(text, pick) : text);
const recounted = (by) => (text, pick) =>
  text.replace(
    /@@ -(\d+),([1-9]\d*) \+(\d+),(\d+)/,
    (_, a, b, c, d) => `@@ -${a},${by(+b, pick)} +${c},${by(+d, pick >> 2)}`,
  );

/** Slips that leave a trace. A line that vanishes from a hunk, or a reply that stops between edits, leaves none. */
export const damages = {
  contextWithoutSpaces: ofDiffs((text) => text.replace(/^ (?! *[-+`@]| *diff)/gm, '')),
  oneContextWithoutSpace: ofDiffs(atLine(/^ \S/, (line) => line.trimStart())),
  trimmedLines: (text) => text.replace(/ +$/gm, ''),
  lowCounts: recounted((count, pick) => 1 + (pick % Math.max(1, count))),
  highCounts: recounted((count, pick) => count + (pick % 4)),
  wrongStart: (text, pick) => text.replace(/@@ -(\d+),(?=[2-9]|\d\d)/, (_, start) => `@@ -${+start + 1 + (pick % 5)},`),
  dotsForContext: ofDiffs(atLine(/^ .*;/, () => '...')),
  remarkInHunk: ofDiffs(atLine(/^[-+ ].*;/, (line) => ['// further down', line])),
  sentenceInHunk: ofDiffs(atLine(/^[-+ ].*;/, (line) => ['And then, a little further down:', line])),
  lostPlus: atLine(/^\+.*;/, (line) => line.slice(1)),
  lostMarker: atLine(/^[ >]*(?:@@|--- |\+\+\+ |diff |\*\*\* |```|[<=>+-]{7}|UPDATE |ADD )/, () => []),
  misquoted: atLine(/^-.*;/, (line) => line.replace(';', ' + 1;')),
  repeated: (text) => `${text}\nOnce more:\n\n${text}`,
  listAfter: (text) => `${text}\n- fewer bursts\n- a steadier window\n`,
  wrappedLine: atLine(/^\+.* = /, (line) => line.replace(' = ', ' =\n')),
};
