import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../campaign/decode-text.ts';
import { UserError } from '../../campaign/user-error.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { maxReplyBytes } from '../../candidates/apply.ts';

export function replyPaths(folder: string): string[] {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !/(^|\/)(\.|readme\b)|\.tsv$/i.test(name))
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
  if (paths.length === 0)
    throw new UserError(`${folder} holds no replies. Put one in each file, or remove that entry.`);
  return paths;
}

/** A folder's replies, shuffled so that the pilots are a random draw. */
export function readSavedReplies(folder: string, seed: number): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${folder} is not a folder. Set \`replies\` to a folder that holds a reply in each file.`);
  }
  return shuffled(replyPaths(folder), seededRandom(seed, 'saved replies')).map((path) =>
    readText(path, 'reply', maxReplyBytes),
  );
}
