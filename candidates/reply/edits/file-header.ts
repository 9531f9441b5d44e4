import { marks, startsFile } from './lines.ts';
import { pathOfSides } from './paths.ts';

const gitDetail =
  /^(?:index |(?:old|new) mode|(?:new|deleted) file|(?:dis)?similarity|(?:rename|copy) |Binary files|GIT binary)/;

export interface FileHeader {
  path: string;
  lineCount: number;
  /** False if it adds, removes, renames or re-modes the file. */
  isEdit: boolean;
}

/** Reads the header of a file in a diff, with git's lines or without. `text` gives the line at an offset from here. */
export function readFileHeader(text: (offset: number) => string): FileHeader | undefined {
  const isGit = marks.gitFile.test(text(0));
  if (!isGit && !startsFile(text(0), text(1))) return undefined;
  let length = Number(isGit);
  while (isGit && gitDetail.test(text(length))) length++;
  const details = Array.from({ length }, (_, offset) => text(offset)).slice(1);
  const hasSides = startsFile(text(length), text(length + 1));
  const sides = hasSides
    ? [text(length).slice(4), text(length + 1).slice(4)]
    : text(0)
        .replace(marks.gitFile, '')
        .split(/ (?="?b\/)|(?<=^\S+) (?=\S+$)/);
  return {
    path: pathOfSides(sides),
    lineCount: length + (hasSides ? 2 : 0),
    isEdit: !sides.some((side) => side.startsWith('/dev/null')) && details.every((each) => each.startsWith('index ')),
  };
}
