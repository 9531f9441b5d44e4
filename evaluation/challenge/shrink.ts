import { rounded } from '../../campaign/rounded.ts';
import { packetsPerUnit } from './budget.ts';
import { workToConfirm } from './confirm.ts';
import type { Context } from './context.ts';
import { packetsOf } from './space/cost.ts';
import { type DimensionName, dimensions, featuresOf, keyOf, namesIn, type Point } from './space/dimensions.ts';
import { fitted, holds, timed, without } from './space/sample.ts';
import type { Space } from './space/space.ts';
import { hasFailed, type Sign, signsOf, type Trial } from './trial.ts';

const runs = { first: 2, all: 6 };

const decades = Array.from({ length: 16 }, (_, index) => 10 ** (index - 6));
const gridOf = (digits: number[]): number[] =>
  decades.flatMap((decade) => digits.map((digit) => rounded(digit * decade)));
const [coarse, fine] = [gridOf([1, 2, 5]), gridOf([1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9])];

/** The simpler values, the simplest first: round ones from the plain value up to this one, and then ever closer ones. */
export function simplerValues(name: DimensionName, value: number): number[] {
  if (value === dimensions[name].plain) return [];
  const { plain = value, isWhole } = dimensions[name];
  const fromPlain = (values: number[]): number[] => (plain <= value ? values : values.toReversed());
  const beside = (grid: number[]): number[] =>
    fromPlain([grid.findLast((each) => each <= value)!, grid.find((each) => each >= value)!]);
  const values = [
    ...(plain === value ? [] : [plain]),
    ...fromPlain(coarse.filter((each) => (each - plain) * (value - each) > 0)),
    ...beside(coarse),
    ...beside(fine),
    rounded(value, 2),
    value,
  ];
  return [...new Set(values.slice(0, values.indexOf(value)))].filter((each) => !isWhole || Number.isInteger(each));
}

type Move = (point: Point) => Point[];

/** The features that multiply a rate or an RTT. What matters may be only the value that they lead to. */
const multiplied: Partial<Record<DimensionName, 'mbps' | 'rttMs'>> = {
  ...{ rateStep: 'mbps', rateSwing: 'mbps' },
  ...{ rttStep: 'rttMs', rttSwing: 'rttMs', rivalRttFactor: 'rttMs' },
};

function withoutFeature(space: Space, point: Point, name: DimensionName): Point[] {
  const [left, base, factor] = [without(point, [name]), multiplied[name], point[name]];
  return base && factor ? [left, { ...left, [base]: fitted(space, base, point[base] * factor) }] : [left];
}

/** Features go first, and then the numbers that make runs dear. Each move offers points, the simplest first. */
function movesFrom(start: Point, space: Space): Move[] {
  const optional = featuresOf(start).filter((name) => space.chances[name] < 1);
  const drops = optional.map(
    (name): Move =>
      (point) =>
        withoutFeature(space, point, name),
  );
  const roundings = namesIn(start).map(
    (name): Move =>
      (point) =>
        name in point ? simplerValues(name, point[name]!).map((value) => ({ ...point, [name]: value })) : [],
  );
  return [(point) => [without(point, optional)], ...drops, ...roundings];
}

/** The first of the points that still shows the sign. */
async function firstShowing(
  points: Point[],
  { symptom, strength }: Sign,
  context: Context,
): Promise<Trial | undefined> {
  const { arena, margins, seed } = context;
  const shows = (trial: Trial, share: number): boolean =>
    signsOf(trial, margins).some((sign) => sign.symptom === symptom && sign.strength >= share * strength);
  for (const point of points) {
    const trial = arena.trialOf(point);
    await arena.run([trial], runs.first, seed);
    if (!shows(trial, 0.7)) continue;
    if (!hasFailed(trial)) await arena.run([trial], runs.all, seed);
    if (shows(trial, 1)) return trial;
  }
  return undefined;
}

function withDigits(point: Point, digits: number): Point {
  return { ...point, ...Object.fromEntries(namesIn(point).map((name) => [name, rounded(point[name]!, digits)])) };
}

export interface Shrunk {
  /** Ever simpler scenarios, from the one that it began with. */
  steps: Trial[];
  /** False if the budget ended before the moves did. */
  isMinimal: boolean;
}

/**
 * Takes one simplification after another, for as long as the scenario keeps much of its harm. Null as soon as it turns
 * into one that is known.
 */
export async function shrink(
  start: Trial,
  found: Sign,
  context: Context,
  isKnown: (point: Point) => boolean,
): Promise<Shrunk | null> {
  const { budget, space } = context;
  // A large harm may lose more of itself than one that is barely over its margin.
  const sign = { ...found, strength: found.strength ** 0.8 };
  const steps = [start];
  const tried = new Set([keyOf(start.point)]);
  // One change can make room for another, so the moves go round until none is taken.
  for (let before = 0; steps.length > before;) {
    before = steps.length;
    for (const move of movesFrom(steps.at(-1)!.point, space)) {
      const { point } = steps.at(-1)!;
      const offered = move(point)
        .map((each) => timed(space, each))
        .filter((each) => holds(space, each) && !tried.has(keyOf(each)));
      const workOfMove = offered.reduce((sum, each) => sum + 2 * runs.first * packetsOf(each), 0) / packetsPerUnit;
      if (budget.left < workOfMove + workToConfirm(point)) return { steps, isMinimal: false };
      for (const each of offered) tried.add(keyOf(each));
      const simpler = await firstShowing(offered, sign, context);
      if (simpler && isKnown(simpler.point)) return null;
      if (simpler) steps.push(simpler);
    }
  }
  // Where runs are noisy, luck can refuse even a change in the third digit. Any harm over the margin will do for that.
  const { point } = steps.at(-1)!;
  const offered = [1, 2]
    .map((digits) => timed(space, withDigits(point, digits)))
    .filter((each) => holds(space, each) && keyOf(withDigits(point, 2)) !== keyOf(point));
  const tidier = await firstShowing(offered, { ...sign, strength: 1 }, context);
  return { steps: tidier ? [...steps, tidier] : steps, isMinimal: true };
}
