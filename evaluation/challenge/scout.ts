import { type Random, seededRandom } from '../../statistics/random.ts';
import { packetsPerUnit } from './budget.ts';
import type { Context } from './context.ts';
import { packetsOf } from './space/cost.ts';
import { keyOf, type Point } from './space/dimensions.ts';
import { drawPoint } from './space/sample.ts';
import { hasFailed, runsOf, type Sign, signsOf, type Symptom, type Trial } from './trial.ts';

/** A trial and its strongest sign that no find explains. */
export interface Lead extends Sign {
  trial: Trial;
}

/** The work on new scenarios in one round. */
const workPerRound = 2;
/** One pair of runs is mostly noise, so the most promising trials get more pairs, in these steps. */
const heats = [
  { runs: 2, workShare: 0.25 },
  { runs: 4, workShare: 0.2 },
  { runs: 8, workShare: 0.15 },
];
/** Below this a sign is no reason to look further. */
const leastStrength = 0.7;
const keptPerSymptom = 12;

const byStrength = (a: Sign, b: Sign): number => b.strength - a.strength;

/** Each symptom's best, then each one's second best, and so on. One loud symptom then cannot drown the others. */
function inTurns(leads: Lead[], most = Infinity): Lead[] {
  const counts = new Map<Symptom, number>();
  return leads
    .toSorted(byStrength)
    .map((lead) => ({ lead, turn: counts.set(lead.symptom, (counts.get(lead.symptom) ?? 0) + 1).get(lead.symptom)! }))
    .filter(({ turn }) => turn <= most)
    .sort((a, b) => Number(b.lead.strength > 1) - Number(a.lead.strength > 1) || a.turn - b.turn)
    .map(({ lead }) => lead);
}

/** Draws scenarios at random, and races them for those that are worth confirming. */
export class Scout {
  /** The scenarios that it has run, and those of them in which both sides gave figures or the candidate failed. */
  readonly counts = { tried: 0, judged: 0 };
  private pool: Trial[] = [];
  private readonly seen = new Set<string>();
  private readonly random: Random;

  constructor(
    private readonly context: Context,
    private readonly isExplained: (point: Point, sign: Sign) => boolean,
  ) {
    this.random = seededRandom(context.seed, 'scout');
  }

  /** False once the space has no new scenario to give. */
  async round(): Promise<boolean> {
    const { arena, budget, margins, seed } = this.context;
    const packets = packetsPerUnit * Math.min(workPerRound, budget.left / 2);
    const fresh = this.newPoints(packets).map((point) => arena.trialOf(point));
    await arena.run(fresh, 1, seed);
    this.counts.tried += fresh.length;
    this.counts.judged += fresh.filter((trial) => signsOf(trial, margins).length > 0).length;
    this.pool.push(...fresh);
    let hasRaced = false;
    for (const [index, { runs, workShare }] of heats.entries()) {
      const waiting = this.leads().filter(
        ({ trial }) => runsOf(trial) === (heats[index - 1]?.runs ?? 1) && !hasFailed(trial),
      );
      let packetsLeft = budget.left > 0 ? workShare * packets : 0;
      const entered = inTurns(waiting).flatMap(({ trial }) => {
        if (packetsLeft <= 0) return [];
        packetsLeft -= 2 * (runs - runsOf(trial)) * packetsOf(trial.point);
        return trial;
      });
      await arena.run(entered, runs, seed);
      hasRaced ||= entered.length > 0;
    }
    const leads = this.leads();
    const kept = [1, ...heats.map(({ runs }) => runs)].map((runs) =>
      inTurns(
        leads.filter(({ trial }) => runsOf(trial) === runs),
        keptPerSymptom,
      ),
    );
    this.pool = kept.flat().map(({ trial }) => trial);
    return fresh.length > 0 || hasRaced;
  }

  /** The leads that have come through every heat, and are over their margin. */
  ripeLeads(): Lead[] {
    return this.leads().filter(
      ({ trial, strength }) => strength > 1 && (hasFailed(trial) || runsOf(trial) === heats.at(-1)!.runs),
    );
  }

  drop({ trial }: Lead): void {
    this.pool = this.pool.filter((each) => each !== trial);
  }

  private leads(): Lead[] {
    return this.pool.flatMap((trial) => {
      const signs = signsOf(trial, this.context.margins);
      const sign = signs.find((each) => each.strength > leastStrength && !this.isExplained(trial.point, each));
      return sign ? { ...sign, trial } : [];
    });
  }

  private newPoints(packets: number): Point[] {
    const points: Point[] = [];
    // A narrow space runs out of new points.
    for (let misses = 0, left = packets; left > 0 && misses < 200;) {
      const point = drawPoint(this.context.space, this.random);
      if (this.seen.has(keyOf(point))) misses++;
      else {
        this.seen.add(keyOf(point));
        points.push(point);
        left -= 2 * packetsOf(point);
      }
    }
    return points;
  }
}
