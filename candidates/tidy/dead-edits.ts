import { diffArrays } from 'diff';
import type { Source } from '../../campaign/source.ts';
import { parts } from '../patch/diff.ts';
import { codeTokens, spelling } from '../patch/tokens.ts';
import { isObserver } from '../variation/quantities.ts';

/** Some lines as stock has them and as the patch does. They are one and the same where nothing changed. */
interface Stretch {
  old: string;
  now: string;
}

/** Each costs a compile. */
const mostTried = 100;
const linesOf = (text: string): string[] => text.split(/(?<=\n)/);
const isStatement = (line: string): boolean => /[;,]\s*(\/\/.*\s*)?$/.test(line);

/** Empty lines and a new indent may serve the code around them. */
function isRespaced({ old, now }: Stretch): boolean {
  const [was, is] = [old, now].map((text) => /^[ \t]*/.exec(text)![0] + text.replace(/\s/g, ''));
  return was === is && old.trim() !== '';
}

function stretchesOf(stock: string, text: string): Stretch[] {
  const blocks: { old: string[]; now: string[]; same: boolean }[] = [];
  for (const { added, removed, value } of diffArrays(linesOf(stock), linesOf(text))) {
    const same = !added && !removed;
    if (same || blocks.at(-1)?.same !== false) blocks.push({ old: [], now: [], same });
    if (!added) blocks.at(-1)!.old.push(...value);
    if (!removed) blocks.at(-1)!.now.push(...value);
  }
  return blocks.flatMap(({ old, now, same }) =>
    !same && old.length === now.length && [...old, ...now].every(isStatement)
      ? old.map((line, index) => ({ old: line, now: now[index]! }))
      : { old: old.join(''), now: now.join('') },
  );
}

/** Assertions, logs and conditional code compile to nothing here, and are there for other builds. */
function isForOtherBuilds(before: string, { old, now }: Stretch): boolean {
  const opened = codeTokens(before).map(({ text }) => text);
  const statement = opened.slice(opened.findLastIndex((text) => /^[;{}]$/.test(text)) + 1);
  const words = [...statement, ...codeTokens(old + now).map(({ text }) => text)];
  const depth = (before.match(/^\s*#\s*if/gm)?.length ?? 0) - (before.match(/^\s*#\s*endif/gm)?.length ?? 0);
  return (
    depth > 0 ||
    /^\s*#\s*(if|el|endif|include)/m.test(old + now) ||
    words.some((word) => isObserver(word) || (/^_[A-Z]\w+_$/.test(word) && now.includes(word) !== old.includes(word)))
  );
}

/**
 * The source with each edit undone that only moves white space, or that `isSame` finds to change nothing.
 * An edit to comments alone stays.
 */
export async function withoutDeadEdits(
  stock: Source,
  source: Source,
  isSame: (other: Source) => Promise<boolean>,
): Promise<Source> {
  let [current, tried] = [source, 0];
  for (const part of parts) {
    const stretches = stretchesOf(stock[part], source[part]);
    const texts = stretches.map(({ now }) => now);
    for (const [index, stretch] of stretches.entries()) {
      const { old, now } = stretch;
      if (old === now) continue;
      const undone = { ...current, [part]: texts.with(index, old).join('') };
      const isSameCode = spelling(codeTokens(old)) === spelling(codeTokens(now));
      const isDead = isSameCode
        ? isRespaced(stretch)
        : tried++ < mostTried && !isForOtherBuilds(texts.slice(0, index).join(''), stretch) && (await isSame(undone));
      if (isDead) [current, texts[index]] = [undone, old];
    }
  }
  return current;
}
