import type { Omission } from './account.ts';
import { excerpt } from './rejected.ts';

const unified = 'Give a unified diff, as `git diff` or `diff -u` prints it.';

/** Lines that only an edit has, each with what is wrong when no reader took it. */
const strays: [mark: RegExp, fault: string][] = [
  [/^(?:REPLACE|UPDATED)$|^\+{3,9} ?REPLACE\b/, 'ends a SEARCH block that never starts.'],
  [
    /^(?:<{4,9}|-{4,9} ?SEARCH)/,
    'starts no block that can be read. Start a block with `<<<<<<< SEARCH` on a line of its own.',
  ],
  [/^[.…[(<][\w .,…(]{0,40}\btruncated\b[\w .,…]{0,40}[\])>.]*$/i, 'says that the reply is cut off.'],
  [/^@@@ /, `is from the diff of a merge. ${unified}`],
  [/^\d+(?:,\d+)?[acd]\d+(?:,\d+)?$/, `is from a diff with no context, as plain \`diff\` prints it. ${unified}`],
  [
    /^\*{3} (?:\d+(?:,\d+)? \*{4}$|\S+\.[ch](?:\s|$))|^--- \d+(?:,\d+)? ----$/,
    `is from a context diff (\`diff -c\`) that is not complete. ${unified}`,
  ],
  [/^[^`]*@@ -\d+(?:,\d+)? \+\d+(?:,\d+)? @@/, 'has other text before its `@@`, so its hunk cannot be read.'],
  [
    /^(?:---|\+\+\+) (?:[ab]\/|\S+\.[ch]\b(?! *-))/,
    "is half of a file's header. It needs a `---` line and a `+++` line.",
  ],
  [/^[^`]*(?:\*{3} (?:Begin Patch|Update File)|<{7} SEARCH)/, 'has an edit that is not on lines of its own.'],
  [
    /["<](?:(?:old|new)_?(?:str|string|text)|insert_line)[">]/i,
    'is from a call of an edit tool that cannot be read. Give the old text and the new.',
  ],
  [/^(?:\$ )?(?:sed|perl) (?:.* )?-\w*i/, 'is a command, and ccforge runs none. Give the change as a diff.'],
  [
    /\bopen\([^)]*\.[ch]['"], *['"][wa]|^\w+ = \w+\.replace\(.*(?:->|;)/,
    'is from a script, and ccforge runs none. Give the change as a diff.',
  ],
  [
    /^[\W\d]*(?:REMOVE|DELETE|RENAME)[ _](?:FUNCTION|VARIABLE|CONSTANT|MEMBER|FIELD)/,
    'asks for what update blocks cannot do. Give it as a diff.',
  ],
];

/** The first characters of a line that starts an edit. */
const edgeOfEdit =
  /^(?:```(?:c|cpp|diff|patch|json)|<{2,7}(?: [A-Z]*)?|-{7} [A-Z]*|@|diff(?: -.*)?|--- \S+|\*{3} [A-Z][\w ]*)$/;
const maxLineCharacters = 1000;

/** What is left of edits in a text from which all those that could be read were taken. */
export function strayMarks(rest: string): Omission[] {
  const lines = rest.split('\n');
  while (lines.length > 1 && /^[\s>]*$/.test(lines.at(-1)!)) lines.pop();
  const unparsed = (reason: string): Omission[] => [{ fault: { status: 'unparsed', reason } }];
  const bare = (line: string): string =>
    line
      .slice(0, maxLineCharacters)
      .replace(/^[ \t>]+/, '')
      .trimEnd();
  if (edgeOfEdit.test(bare(lines.at(-1)!)))
    return unparsed(`The reply is cut off at ${excerpt(lines.at(-1)!)}, where an edit starts.`);
  return lines.flatMap((line) => {
    const text = bare(line);
    const isWord = /^\w+$/.test(text) && !/^\d/.test(text) && !line.includes('>>>');
    const fault = isWord || /^\/[/*]/.test(text) ? undefined : strays.find(([mark]) => mark.test(text))?.[1];
    return fault ? unparsed(`The line ${excerpt(line)} ${fault}`) : [];
  });
}
