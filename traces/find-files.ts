import { readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { UserError } from '../campaign/user-error.ts';
import type { Warn } from './trace-file.ts';

const notATrace =
  /^(\.|~\$|__MACOSX$|(readme|licen[cs]e|copying|notice|credits)\b|(sources\.tsv|thumbs\.db|desktop\.ini)$)|(~|\.(md|pdf|png|jpe?g|py|ipynb|sh|ya?ml))$/i;

/** The trace files that paths, folders and patterns name, each once: in the order given, and sorted within each. */
export function findTraceFiles(paths: string[], warn: Warn): string[] {
  const [files, skipped, seen] = [[] as string[], [] as string[], new Set<string>()];
  const visit = (path: string, mayBeOther: boolean): void => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (mayBeOther && stats && notATrace.test(basename(path))) return void skipped.push(basename(path));
    const identity = stats?.isFile() || stats?.isDirectory() ? realpathSync(path) : path;
    if (seen.has(identity)) return;
    seen.add(identity);
    if (!stats?.isDirectory()) return void files.push(path);
    for (const name of readdirSync(path).sort()) visit(join(path, name), true);
  };
  for (const path of paths) {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Several files are likely a shell's expansion of `*`, which takes in the README too.
    if (stats || !isDynamicPattern(path)) visit(path, paths.length > 1 && stats?.isFile() === true);
    else for (const match of matchesOf(path)) visit(match, true);
  }
  if (skipped.length > 0) {
    const more = skipped.length > 5 ? ` and ${skipped.length - 5} more` : '';
    warn(`Skipped what is not a trace: ${skipped.slice(0, 5).join(', ')}${more}.`);
  }
  if (files.length === 0) throw new UserError(`There is no trace in ${paths.join(', ')}. Check the path.`);
  return files;
}

function matchesOf(pattern: string): string[] {
  const matches = globSync(pattern, { absolute: pattern.startsWith('/'), onlyFiles: false, expandDirectories: false });
  if (matches.length === 0) throw new UserError(`No trace matches ${pattern}. Check the pattern.`);
  return matches.sort();
}

export function stemOf(path: string): string {
  const name = basename(path).replace(/(?<=.)\.gz$/i, '');
  return basename(name, extname(name));
}

/** Each file's name without folder or extension, or with as much of them as tells it from the others. */
export function distinctNames(paths: string[]): string[] {
  let names = paths.map(stemOf);
  for (let parts = 1; new Set(names).size < names.length; parts++) {
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    names = names.map((name, index) =>
      counts.get(name)! > 1 ? paths[index]!.split('/').slice(-parts).join('/') : name,
    );
  }
  return names;
}
