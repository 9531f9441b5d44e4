import { posix } from 'node:path';
import { type TargetName, targetNames, targets } from '../../../campaign/source.ts';
import { type Part, parts } from '../../patch/diff.ts';

const maxLineCharacters = 400;
const path = String.raw`(?<![\w./\\-])(?:[A-Za-z]:)?[\w./\\-]*\w\.(?:[ch]|cc|[ch]pp|cs|rs|py|md|rst|txt|json|ya?ml|ps1|sh|cmake|sidecar|man)(?![\w(]|\.\w)`;
const label = new RegExp(
  `^(?:(?:in|to|for|and|then|now|the|new|file|filename|path|edit|update|changes?|patch) )*${path}(?: file)?$`,
  'i',
);
const besideFolder = /(?:^|\/)(?:tests?|unittests?|fuzzing|docs?|generated|manifest|scripts|\.github|\.azure)\//i;
const otherSourceFolder = /^src\/(?:bin|perf|platform|plugins|tools)\//;
const besideFile =
  /\.(?:md|rst|adoc|png|svg|jpe?g|gif|pdf)$|\.clog\.h|^(?:README|CHANGELOG|LICENSE|NOTES|\.git\w+$)|^test_|(?:_test|Tests?)\.\w+$/;

const normal = (written: string): string => posix.normalize(written.replaceAll('\\', '/'));

/** The folders above a checkout say nothing of the file. */
const inCheckout = (written: string): string => normal(written).replace(/^.*\/(?=src\/)/, '');

const partNamed = (written: string, target: TargetName): Part | undefined =>
  parts.find((part) => posix.basename(normal(written)) === targets[target][part]);

/** Another file of MsQuic's tree that has a controller's name, such as `src/test/bbr.c`. */
export function isNamesake(written: string): boolean {
  const own = inCheckout(written);
  // A path from elsewhere, such as `/home/me/tests/bbr.c`, is the writer's working copy.
  const isInTree = own.startsWith('src/') || (own.search(besideFolder) === 0 && !own.startsWith('/'));
  const isElsewhere = besideFolder.test(own) || otherSourceFolder.test(own);
  return isInTree && isElsewhere && targetNames.some((target) => partNamed(written, target));
}

/** Which of a target's two files a path names. */
export function partOf(written: string, target: TargetName): Part | undefined {
  return isNamesake(written) ? undefined : partNamed(written, target);
}

export const targetOf = (written: string): TargetName | undefined => targetNames.find((each) => partOf(written, each));

/** Tests, documents, scripts and generated logging: what a pull request holds that changes no measurement. */
export function isBesideLibrary(written: string): boolean {
  const own = inCheckout(written);
  return !targetOf(written) && (besideFolder.test(own) || besideFile.test(posix.basename(own)));
}

/** `diff -u bbr.c mine.c` and `diff -u bbr.c.orig bbr.c` both name the file on one side only. */
export function pathOfSides(sides: string[]): string {
  const paths = sides.map((side) =>
    side
      .slice(0, maxLineCharacters)
      .split(/\t| +(?:\d{4}-\d\d-\d\d|\()/)[0]!
      .trim()
      .replace(/^"?([ab]\/)?|"$/g, ''),
  );
  const real = paths.filter((each) => each !== '/dev/null');
  return real.find(targetOf) ?? real.findLast((each) => !isBesideLibrary(each)) ?? real.at(-1) ?? paths[0]!;
}

/** The last file that a line of prose names. It is a label if the line says nothing else. */
export function pathIn(line: string): { path: string; isLabel: boolean } | undefined {
  const text = line.slice(0, maxLineCharacters);
  const last = text.match(new RegExp(path, 'g'))?.at(-1);
  if (!last) return undefined;
  const words = text
    .replace(/<\/?\w+(?: name="\w+")?>|^\s*(?:\/\/+|\/\*|\d+[.)] )|\*\/\s*$|[*#>`"'[\]]|:(?!\\)/g, ' ')
    .replace(/\s+/g, ' ');
  return { path: last, isLabel: label.test(words.trim()) };
}
