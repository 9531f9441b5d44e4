import { type Proof, symptomsIn } from './confirm.ts';
import { type DimensionName, dimensions, featuresOf, namesIn, type Point } from './space/dimensions.ts';
import { failureStrength, type Sign } from './trial.ts';

/** A confirmed counterexample. */
export interface Find {
  point: Point;
  proof: Proof;
  /** What led to it, before it was shrunk. */
  lead: Sign;
  isMinimal: boolean;
}

/** Values within this factor of each other are near. */
const nearFactor = 2.5;
/** A scenario near a find is new all the same if its harm is this many times as large. Shrinking gives some up. */
const worseFactor = { lead: 3, shrunk: 2 };
const maxFinds = 10;

export const harmOf = ({ proof }: Find): number => (proof.failure ? failureStrength : proof.harm);

function isNear(name: DimensionName, one: Point, other: Point): boolean {
  return Math.abs(Math.log((one[name] ?? NaN) / (other[name] ?? NaN))) <= Math.log(nearFactor);
}

/** Whether a value lies as far from the plain one as a find's does, or further on the same side. */
function isBeyond(name: DimensionName, found: Point, point: Point): boolean {
  const { plain = 1 } = dimensions[name];
  return (found[name]! - plain) * ((point[name] ?? NaN) - found[name]!) >= 0;
}

/** Whether a point has all that a find needs: its features, and its numbers wherever shrinking left no plain one. */
function hasCauseOf({ point: found }: Find, point: Point): boolean {
  return namesIn(found).every(
    // How long a run was says little, as shrinking shortens it to afford a rate, and lengthens it to suit an RTT.
    (name) => name === 'seconds' || isNear(name, found, point) || isBeyond(name, found, point),
  );
}

function repeats(find: Find, known: Find): boolean {
  const isAlike = featuresOf(find.point).join() === featuresOf(known.point).join();
  if (isAlike && namesIn(find.point).every((name) => name === 'seconds' || isNear(name, find.point, known.point))) {
    return harmOf(find) <= harmOf(known);
  }
  const isShown = symptomsIn(known.proof).includes(find.lead.symptom);
  return isShown && hasCauseOf(known, find.point) && harmOf(find) <= worseFactor.shrunk * harmOf(known);
}

/** Whether a sign is most likely one of these finds again. */
export function isExplained(finds: Find[], point: Point, { symptom, strength }: Sign): boolean {
  return finds.some(
    (find) =>
      symptomsIn(find.proof).includes(symptom) &&
      strength <= worseFactor.lead * Math.max(find.lead.strength, harmOf(find)) &&
      hasCauseOf(find, point),
  );
}

/** Without near repeats, the worst first. If there are too many, each symptom keeps its worst. */
export function distinct(finds: Find[]): Find[] {
  let kept: Find[] = [];
  for (const find of finds) {
    if (!kept.some((known) => repeats(find, known))) kept = [...kept.filter((known) => !repeats(known, find)), find];
  }
  const byHarm = (a: Find, b: Find): number => harmOf(b) - harmOf(a);
  kept.sort(byHarm);
  const rankOf = (find: Find): number => kept.filter(({ lead }) => lead.symptom === find.lead.symptom).indexOf(find);
  return kept
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .slice(0, maxFinds)
    .sort(byHarm);
}
