import type { Source } from '../../campaign/source.ts';
import { type Random } from '../../statistics/random.ts';
import { dot, ranking } from '../../statistics/vectors.ts';
import type { Draft } from '../../store/drafts.ts';
import { crossed } from '../../candidates/variation/cross.ts';
import { editsOf, withEdits } from '../../candidates/variation/edits.ts';
import { type Knob, knobsOf, withKnobs } from '../../candidates/variation/knobs.ts';
import { crossingNote, draftOf, type Parent } from './drafts.ts';

/** A leader with its utility on each condition. */
export interface Breeder extends Parent {
  row: number[];
  /** The source that polish made it from, if it did. */
  before?: Source;
}

/** A reply's candidate, with the source that the reply rewrote. */
export interface Donor extends Parent {
  before: Source;
}

type Child = Parameters<typeof draftOf>;

/** Leaders soon look alike, so most crossings take a reply's idea to a leader that it was not written for. */
const donorShare = 0.7;
/** The share of a polished parent's polish that goes on in the direction that made it. */
const onwardShare = 0.3;
const mostKnobsTurned = 4;
/** A turn multiplies or divides by 1.1 to 2.5. */
const logSteps = [Math.log(1.1), Math.log(2.5)] as const;
const triesPerDraft = 4;

/** The first is drawn half of the time, the second a quarter, and so on. */
const favouringFirst = <T>(items: T[], random: Random): T | undefined =>
  items[Math.floor(-Math.log2(1 - random())) % items.length];

function once<Key, T>(work: (key: Key) => T): (key: Key) => T {
  const known = new Map<Key, T>();
  return (key) => known.get(key) ?? known.set(key, work(key)).get(key)!;
}

/** Up to `count` different children of the breeders, who come with the best first. The parser must be loaded. */
export function offspring(
  stock: Source,
  breeders: Breeder[],
  donors: Donor[],
  weights: number[],
  { count, crossingShare }: { count: number; crossingShare: number },
  random: Random,
): Draft[] {
  const edits = once((source: Source) => editsOf(stock, source));
  const knobs = once(({ source }: Breeder) => knobsOf(stock, source));

  const lastTurns = once((breeder: Breeder): [Knob, number][] => {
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

  function polish(parent: Breeder): Child | undefined {
    const onward = random() < onwardShare ? lastTurns(parent).filter(() => random() < 0.7) : [];
    const turns =
      onward.length > 0
        ? onward.map(([knob, factor]) => [knob, factor ** (0.5 + 1.5 * random())] as const)
        : randomTurns(parent);
    if (turns.length === 0) return undefined;
    return ['polish', parent, withKnobs(parent.source, new Map(turns)), 'These constants are changed'];
  }

  /** Most often one that beats the parent by much, where it beats it. */
  function mateFor(parent: Breeder): Breeder | undefined {
    const others = breeders.filter((other) => other !== parent);
    const leads = others.map(({ row }) =>
      dot(
        weights,
        row.map((value, index) => Math.max(0, value - parent.row[index]!)),
      ),
    );
    return others[ranking(leads)[Math.floor(random() ** 2 * others.length)] ?? 0];
  }

  function cross(parent: Breeder): Child | undefined {
    const donor = random() < donorShare ? donors[Math.floor(random() * donors.length)] : undefined;
    const mate = donor ?? mateFor(parent);
    const mixed = mate && crossed(edits(parent.source), edits(mate.source), edits(donor?.before ?? stock), random);
    return mixed ? ['crossing', parent, withEdits(stock, mixed), crossingNote(mate.id)] : undefined;
  }

  const keyOf = ({ header, code }: Source): string => header + code;
  const seen = new Set([...breeders, ...donors].map(({ source }) => keyOf(source)));
  const drafts: Draft[] = [];
  for (let tries = triesPerDraft * count; tries > 0 && drafts.length < count; tries--) {
    const parent = favouringFirst(breeders, random);
    const child = parent && (random() < crossingShare ? cross(parent) : polish(parent));
    if (!child || seen.has(keyOf(child[2]))) continue;
    seen.add(keyOf(child[2]));
    drafts.push(draftOf(...child));
  }
  return drafts;
}
