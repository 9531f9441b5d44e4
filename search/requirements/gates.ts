import type { Breach } from '../../campaign/requirements.ts';
import { breachIn } from '../../evaluation/compare/breaches.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import type { NamedScenario } from '../../scenarios/scenario.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { keptFindsOf } from '../../store/finds.ts';
import type { Database } from '../../store/tables.ts';

/** A scenario in which a candidate must not be worse than stock. */
export interface Gate extends NamedScenario {
  /** The round from which it holds: 0 for the suite's, and a later one for a counterexample. */
  round: number;
}

/** The suite's, then the counterexamples. None ever leaves or moves, so an index names one. */
export async function gatesOf(db: Database, campaign: Campaign): Promise<Gate[]> {
  const finds = await keptFindsOf(db, campaign);
  return [
    ...(campaign.requiredSuite ?? []).map((named) => ({ ...named, round: 0 })),
    ...finds.map(({ name, scenario, round }) => ({ name, scenario, round })),
  ];
}

/** What a comparison on some of the gates holds against the candidate, the worst first. */
export function breachesAt(gates: Gate[], judged: ScenarioComparison[]): Breach[] {
  const isFind = (name: string): boolean => gates.some((gate) => gate.name === name && gate.round > 0);
  return judged
    .flatMap((each) => breachIn(each, isFind(each.name) ? 'counterexample' : 'suite'))
    .sort((a, b) => b.size - a.size);
}
