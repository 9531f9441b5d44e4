import { execa } from 'execa';
import { UserError } from '../../campaign/user-error.ts';

export interface Author {
  name: string;
  email: string;
}

/** Whom git would name as the author of a commit here. It may not guess one from the machine's name. */
export async function gitAuthor(): Promise<Author> {
  const { stdout, code } = await execa('git', ['-c', 'user.useConfigOnly=true', 'var', 'GIT_AUTHOR_IDENT'], {
    reject: false,
  });
  if (code === 'ENOENT') throw new UserError('git is not installed. Install it with: sudo apt-get install git');
  const [, name, email] = /^(.+) <(.+)> \d+ [-+]\d+$/.exec(stdout) ?? [];
  if (name && email) return { name, email };
  throw new UserError(
    'A mail needs an author, and git knows none. Set one with `git config --global user.name NAME` and ' +
      '`git config --global user.email ADDRESS`.',
  );
}

const width = 72;

/** One line of visible characters, with nothing that `git am --scissors` would cut the message at. */
const flattened = (text: string): string =>
  text
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replace(/(?<=[8%])(?=<)|(?<=>)(?=[8%])/g, ' ')
    .trim();

function wrapped(text: string, first: string, rest: string): string {
  const room = width - rest.length;
  const lines = flattened(text).match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S{1,${room}}`, 'gu')) ?? [];
  return lines.map((line, index) => (index === 0 ? first : rest) + line).join('\n');
}

// git takes a line that starts with "---", "diff -" or "Index:" for the start of the patch, and some that start with
// "From" for another mail. So only ccforge's own words may go into a paragraph, and all else is indented.

export const paragraph = (ownWords: string): string => wrapped(ownWords, '', '');
export const item = (text: string): string => wrapped(text, ' * ', '   ');
export const indented = (text: string): string => wrapped(text, '     ', '     ');
export const quotation = (text: string): string => wrapped(text, ' > ', ' > ');
/** Not wrapped, so that it can be pasted. */
export const command = (line: string): string => `     ${line.replace(/[\p{Cc}\p{Cf}]/gu, '?')}`;

/** As RFC 2047 has it, unless it is plain. */
function displayName(name: string): string {
  return /^[A-Za-z\d]+( [A-Za-z\d]+)*$/.test(name) ? name : `=?UTF-8?B?${Buffer.from(name).toString('base64')}?=`;
}

/** A mail as `git format-patch` writes one. Each block is one or more lines from the functions above. */
export function mailOf(author: Author, subject: string, blocks: string[], patch: string): string {
  const headers = [
    // The date is git's mark for this kind of file.
    `From ${'0'.repeat(40)} Mon Sep 17 00:00:00 2001`,
    `From: ${displayName(author.name)} <${author.email}>`,
    `Date: ${new Date().toUTCString().replace('GMT', '+0000')}`,
    `Subject: [PATCH] ${subject.replace(/[^\w ,.:'$-]/g, '')}`,
    'MIME-Version: 1.0',
    'Content-Type: text/plain; charset=UTF-8',
    'Content-Transfer-Encoding: 8bit',
  ];
  return `${[headers.join('\n'), ...blocks.filter(Boolean)].join('\n\n')}\n---\n${patch}`;
}
