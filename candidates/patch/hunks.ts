import { posix } from 'node:path';
import { type Source, targets } from '../../campaign/source.ts';
import { excerpt, Rejected } from '../reply/rejected.ts';
import type { FileDiff, Hunk } from '../reply/unified-diff.ts';
import { parts } from './diff.ts';
import { mathsLink } from './export.ts';

/** Applies a diff that a person or a model wrote: its line numbers may be off, but its context must be there. */
export function applyDiff(parent: Source, diffs: FileDiff[]): Source {
  const files = targets[parent.target];
  const source = { ...parent };
  for (const { path = files.code, hunks } of diffs.filter((diff) => !isMathsLink(diff))) {
    const part = parts.find((each) => posix.basename(path) === files[each]);
    if (!part) {
      const reason = `The diff changes ${excerpt(path)}. Only ${files.code} and ${files.header} can be changed.`;
      throw new Rejected('unpatchable', reason);
    }
    source[part] = applyHunks(source[part], hunks, files[part]);
  }
  return source;
}

function isMathsLink({ path, hunks }: FileDiff): boolean {
  const changes = hunks.flatMap(({ lines }) => lines).filter((line) => /^(-|\+.)/.test(line));
  const expected = mathsLink.lines.map((line) => `+${line}`);
  return path?.endsWith(mathsLink.path) === true && changes.join('\n') === expected.join('\n');
}

const squeezed = (line: string): string => line.replace(/\s+/g, '');

function applyHunks(text: string, hunks: Hunk[], file: string): string {
  const lines = text.split('\n');
  const keys = lines.map(squeezed);
  const joined = `\n${keys.join('\n')}\n`;
  let drift = 0;
  const located = hunks.map((hunk) => {
    const old = hunk.lines.filter((line) => line[0] !== '+').map((line) => squeezed(line.slice(1)));
    const stated = hunk.oldIndex === undefined ? [] : [hunk.oldIndex + drift, hunk.oldIndex];
    const fits = (at: number): boolean =>
      at >= 0 && at <= keys.length && old.every((key, index) => keys[at + index] === key);
    const at = stated.find(fits) ?? onlyPlace(joined, old, `The hunk ${excerpt(hunk.header)} of ${file}`);
    drift = at - (hunk.oldIndex ?? at);
    return { at, hunk };
  });
  const result: string[] = [];
  let next = 0;
  for (const { at, hunk } of located.sort((a, b) => a.at - b.at)) {
    if (at < next) throw new Rejected('unpatchable', `The hunk ${excerpt(hunk.header)} of ${file} overlaps another.`);
    while (next < at) result.push(lines[next++]!);
    for (const line of hunk.lines) {
      if (line[0] !== '-') result.push(line[0] === '+' ? line.slice(1) : lines[next]!);
      if (line[0] !== '+') next++;
    }
  }
  return result.concat(lines.slice(next)).join('\n');
}

function onlyPlace(joined: string, old: string[], hunkName: string): number {
  const needle = `\n${old.join('\n')}\n`;
  const found = joined.indexOf(needle);
  if (found < 0) {
    const fix = 'Was the diff made against another version?';
    throw new Rejected('unpatchable', `${hunkName} does not match the source. ${fix}`);
  }
  if (old.length === 0 || joined.includes(needle, found + 1)) {
    throw new Rejected('unpatchable', `${hunkName} fits in several places. Give it more context.`);
  }
  return joined.slice(0, found).split('\n').length - 1;
}
