import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** A path that a file in `folder` names. No shell has expanded its `~`. */
export function absolutePath(path: string, folder: string): string {
  return resolve(folder, /^~(\/|$)/.test(path) ? join(homedir(), path.slice(1)) : path);
}
