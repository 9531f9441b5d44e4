import type { Source } from '../../../campaign/source.ts';
import { type Random } from '../../../statistics/random.ts';
import { dot, ranking } from '../../../statistics/vectors.ts';
import type { Draft } from '../../../store/drafts.ts';
import { crossed } from '../../build/variation/cross.ts';
import { editsOf, withEdits } from '../../build/variation/edits.ts';
import { type Knob, knobsOf, withKnobs } from '../../build/variation/knobs.ts';
import { draftOf, type Parent } from './drafts.ts';

/** A leader with its utility on each condition. */
export interface Breeder extends Parent {
  row: number[];
  /** The source that polish made it from, if it did. */
  before?: Source;
}

const crossingShare = 0.5;
/** The share of a polished parent's polish that goes on in the direction that made it. */
const onwardShare = 0.3;
const mostKnobsTurned = 4;
/** A turn multiplies or divides by 1.1 to 2.5. */
const logSteps = [Math.log(1.1), Math.log(2.5)] as const;
const triesPerDraft = 4;

/** The first is drawn half of the time, the second a quarter, and so on. */
const favouringFirst = <T>(items: T[], random: Random): T | undefined =>
  items[Math.floor(-Math.log2(1 - random())) % items.length];

function once<T>(work: (breeder: Breeder) => T): (breeder: Breeder) => T {
  const known = new Map<Breeder, T>();
  return (breeder) => known.get(breeder) ?? known.set(breeder, work(breeder)).get(breeder)!;
}

/** Up to `count` different children of the breeders, who come with the best first. The parser must be loaded. */
export function offspring(
  stock: Source,
  breeders: Breeder[],
  weights: number[],
  count: number,
  random: Random,
): Draft[] {
  const edits = once(({ source }) => editsOf(stock, source));
  const knobs = once(({ source }) => knobsOf(stock, source));

  const lastTurns = once((breeder): [Knob, number][] => {
    const earlier = breeder.before ? knobsOf(stock, breeder.before) : [];
    if (earlier.length !== knobs(breeder).length) return [];
    return knobs(breeder)
      .map((knob, index): [Knob, number] => [knob, knob.value / earlier[index]!.value])
      .filter(([, factor]) => factor !== 1);
  });

  function randomTurns(parent: Breeder): [Knob, number][] {
    const drawn = ranking(knobs(parent).map(({ weight }) => random() ** (1 / weight)));
    return drawn.slice(0, 1 + Math.floor(random() * mostKnobsTurned)).map((index) => {
      const step = logSteps[0] + random() * (logSteps[1] - logSteps[0]);
      return [knobs(parent)[index]!, Math.exp(random() < 0.5 ? -step : step)];
    });
  }

  function polish(parent: Breeder): Draft | undefined {
    const onward = random() < onwardShare ? lastTurns(parent).filter(() => random() < 0.7) : [];
    const turns =
      onward.length > 0
        ? onward.map(([knob, factor]) => [knob, factor ** (0.5 + 1.5 * random())] as const)
        : randomTurns(parent);
    if (turns.length === 0) return undefined;
    return draftOf('polish', parent, withKnobs(parent.source, new Map(turns)), 'These constants are changed');
  }

  function cross(parent: Breeder): Draft | undefined {
    const others = breeders.filter((other) => other !== parent);
    const leads = others.map(({ row }) =>
      dot(
        weights,
        row.map((value, index) => Math.max(0, value - parent.row[index]!)),
      ),
    );
    const mates = ranking(leads).map((index) => others[index]!);
    const mate = mates[Math.floor(random() ** 2 * mates.length)];
    const mixed = mate && crossed(edits(parent), edits(mate), random);
    return mixed ? draftOf('crossing', parent, withEdits(stock, mixed), `These edits come from ${mate.id}`) : undefined;
  }

  const drafts = new Map<string, Draft>();
  for (let tries = triesPerDraft * count; tries > 0 && drafts.size < count; tries--) {
    const parent = favouringFirst(breeders, random);
    const draft = parent && (random() < crossingShare ? cross(parent) : polish(parent));
    if (draft) drafts.set(draft.parent + draft.text, draft);
  }
  return [...drafts.values()];
}
