import { type Source, targets } from '../../campaign/source.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { byStatement, editsOf, locate, withEdits, without } from '../../candidates/variation/edits.ts';
import type { ScenarioSet } from '../../scenarios/scenario.ts';
import { meanOf } from '../../statistics/mean.ts';
import type { Listeners, Patch } from '../patch-outcomes.ts';
import { measureScenarios, type ScenarioRow } from '../scenario-rows.ts';

/** The mean over the scenarios of what an edit changes, and the standard error of that. */
export interface Effect {
  mean: number;
  error: number | null;
  /** Where it does most harm, which the mean may hide. Absent if it harms none, or there is only one. */
  worst?: { scenario: string; change: number };
}

/** `lossRate` is a difference. The others are logarithms of ratios, so that a halving cancels a doubling. */
export type Effects = Record<'throughput' | 'latency' | 'queueDelay' | 'lossRate', Effect | null>;

export interface MeasuredEdit {
  file: string;
  /** In stock's file. */
  line: number;
  code: string;
  /** Null if the rest of the patch does not build or run without it. */
  effects: Effects | null;
}

/** A few scenarios get several runs each, so that no edit is judged on a handful. */
const wantedRuns = 24;
const mostRunsEach = 5;

const ofOwnFlows = ({ flows }: ScenarioRow, figure: 'throughputKbps' | 'latencyMs', workload: string): number | null =>
  meanOf(
    flows.filter((flow) => flow.controller === 'candidate' && flow.workload === workload).map((flow) => flow[figure]),
  );

function effectOf(changes: (number | null)[]): Effect | null {
  const known = changes.filter((change) => change !== null);
  const mean = meanOf(known);
  if (mean === null) return null;
  const spread = Math.hypot(...known.map((change) => change - mean));
  return { mean, error: known.length > 1 ? spread / Math.sqrt(known.length * (known.length - 1)) : null };
}

function effectsOf(whole: ScenarioRow[], rest: ScenarioRow[]): Effects | null {
  if (rest.some(({ lossRate }, index) => lossRate === null && whole[index]!.lossRate !== null)) return null;
  type Reading = (row: ScenarioRow) => number | null | undefined;
  const effect = (
    read: Reading,
    change: (withIt: number, withoutIt: number) => number,
    better: 'higher' | 'lower' = 'lower',
  ): Effect | null => {
    const changes = whole.map((row, index) => {
      const [withIt = null, withoutIt = null] = [read(row), read(rest[index]!)];
      return withIt === null || withoutIt === null ? null : change(withIt, withoutIt);
    });
    const harms = changes.map((each) => (each ?? 0) * (better === 'higher' ? -1 : 1));
    const place = harms.indexOf(Math.max(...harms));
    const overall = effectOf(changes);
    if (!overall || overall.error === null || harms[place]! <= 0) return overall;
    return { ...overall, worst: { scenario: whole[place]!.scenario, change: changes[place]! } };
  };
  // One more of the unit keeps a figure near 0 from swamping the rest.
  const ratio = (withIt: number, withoutIt: number): number => Math.log((withIt + 1) / (withoutIt + 1));
  return {
    throughput: effect((row) => ofOwnFlows(row, 'throughputKbps', 'bulk'), ratio, 'higher'),
    latency: effect((row) => ofOwnFlows(row, 'latencyMs', 'requests'), ratio),
    queueDelay: effect((row) => row.queueDelayP95Ms, ratio),
    lossRate: effect(
      (row) => row.lossRate,
      (withIt, withoutIt) => withIt - withoutIt,
    ),
  };
}

/** Leaves each edit out in turn, with those that use a name which it declares. All meet the same seeds. */
export async function measureEdits(
  stock: Source,
  source: Source,
  set: ScenarioSet,
  listeners: Listeners,
): Promise<MeasuredEdit[]> {
  const edits = editsOf(stock, source).flatMap(byStatement);
  const patches = [edits, ...edits.map((edit) => without(edits, [edit]))].map((kept, index): Patch => {
    const text = toPatch(stock, withEdits(stock, kept));
    return text === '' ? 'stock' : { name: `The patch without edit ${index}`, text };
  });
  const runs = Math.min(mostRunsEach, Math.ceil(wantedRuns / set.scenarios.length));
  const rows: ScenarioRow[][] = [];
  const settings = { target: stock.target, backend: 'virtual', seed: 1, runs } as const;
  for await (const own of measureScenarios(patches, set, settings, listeners)) rows.push(own.rows);
  return edits.map((edit, index) => ({
    file: targets[stock.target][edit.part],
    ...locate(stock, edit),
    effects: effectsOf(rows[0]!, rows[index + 1]!),
  }));
}
