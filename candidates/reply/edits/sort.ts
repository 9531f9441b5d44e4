import { type TargetName, targets } from '../../../campaign/source.ts';
import { mathsLink } from '../../patch/export.ts';
import { namesOf, type Omission, unpatchable } from '../account.ts';
import { isOffer } from '../introduction.ts';
import { excerpt, Rejected } from '../rejected.ts';
import { type Edit, oldLines } from './edit.ts';
import { isBesideLibrary, isNamesake, partOf, targetOf } from './paths.ts';

const maxCommits = 100;
const maxEditLines = 20_000;

/** Parts the edits that may be the controller's from those that are damaged, only offered, or for another file. */
export function sortEdits(all: Edit[], target: TargetName, hasBlocks: boolean): { own: Edit[]; omissions: Omission[] } {
  const edits = all.filter((edit) => !isMathsLink(edit));
  const hasChoice = hasBlocks || edits.some(({ introduction }) => !isOffer(introduction));
  const own: Edit[] = [];
  const otherSources = new Set<string>();
  const omissions: Omission[] = [];
  for (const edit of edits) {
    const { fault, path, isPathCertain, introduction } = edit;
    const isForeign = path !== undefined && !partOf(path, target) && (isPathCertain || oldLines(edit).length === 0);
    // Damage may have swallowed what came after it, whichever file it is in.
    if (fault && (fault.status === 'unparsed' || !isForeign || !isBesideLibrary(path))) omissions.push({ fault });
    else if (isForeign && isBesideLibrary(path)) omissions.push(changeToOtherFile(path, target));
    else if (isForeign) otherSources.add(path);
    else if (path !== undefined && isNamesake(path)) omissions.push(underNamesake(`The ${edit.name}`, path, target));
    else if (hasChoice && isOffer(introduction)) omissions.push({ name: `the ${edit.name}`, kind: offered });
    else own.push(edit);
  }
  if (otherSources.size > 0) omissions.unshift(changeToSources([...otherSources], target));
  if (new Set(own.map(({ commit }) => commit)).size > maxCommits) {
    throw new Rejected('unparsed', `The reply has more than ${maxCommits} commits.`);
  }
  if (own.reduce((sum, { lines }) => sum + lines.length, 0) > maxEditLines) {
    throw new Rejected('unparsed', `The reply's hunks have more than ${maxEditLines} lines.`);
  }
  return { own, omissions };
}

export const offered = 'Left out, as examples or alternatives';

const besideController = 'Left out, since tests, docs and scripts do not affect the controller';

export function changeToOtherFile(path: string, target: TargetName): Omission {
  if (isBesideLibrary(path)) return { name: excerpt(path), kind: besideController };
  return changeToSources([path], target);
}

/** The controller's lines would fit a file of its name too, so they cannot show which of the two is meant. */
export function underNamesake(subject: string, path: string, target: TargetName): Omission {
  const fix = `If it is for the controller, write src/core/${targets[target].code} above it; otherwise leave it out.`;
  return unpatchable(`${subject} follows a mention of ${excerpt(path)}, which is not the controller. ${fix}`);
}

function changeToSources(paths: string[], target: TargetName): Omission {
  const { code, header } = targets[target];
  const other = paths.map(targetOf).find(Boolean);
  const fix = other ? ` ${targetAdvice(other)}` : '';
  return unpatchable(
    `The reply changes ${namesOf(paths.map(excerpt))}. Only ${code} and ${header} can be changed.${fix}`,
  );
}

export const targetAdvice = (other: TargetName): string =>
  `A change to ${targets[other].title} alone needs --target ${other}, or \`target: ${other}\` in a campaign.`;

function isMathsLink({ path, lines }: Edit): boolean {
  const changes = lines.filter((line) => /^(-|\+.)/.test(line));
  const expected = mathsLink.lines.map((line) => `+${line}`);
  return path?.endsWith(mathsLink.path) === true && changes.join('\n') === expected.join('\n');
}
