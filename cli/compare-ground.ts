import { defaults } from '../campaign/defaults.ts';
import type { Condition } from '../campaign/measurement.ts';
import type { CampaignConfig } from '../campaign/schema.ts';
import { requiredSuites } from '../campaign/requirements.ts';
import { loadOf } from '../campaign/setup.ts';
import { UserError } from '../campaign/user-error.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { Ground } from '../evaluation/compare/compare-patches.ts';
import { type PatchSettings, readConditions, type TraceConditions } from '../evaluation/patches.ts';
import { scenariosOn } from '../scenarios/condition-scenarios.ts';
import type { ScenarioSet } from '../scenarios/scenario.ts';
import { readSuitesOrFiles } from '../scenarios/suites.ts';
import { only } from './only.ts';
import { chosenScenarios, type ScenarioSourceFlags } from './scenario-source.ts';
import { type TraceFlags, traceSettingsOf } from './trace-flags.ts';

export interface GroundFlags extends ScenarioSourceFlags, TraceFlags {
  campaign?: string;
  heldOut?: boolean;
  objectiveOnly?: boolean;
}

export interface ChosenGround extends Ground {
  /** If a campaign was named. */
  config?: CampaignConfig;
  /** The condition that each scenario was made of, by the scenario's name. */
  origins: Map<string, Condition>;
}

const noScenarios: ScenarioSet = { scenarios: [], schedules: new Map() };

function onConditions(
  { conditions: all, schedules }: TraceConditions,
  aim: Pick<PatchSettings, 'load' | 'utility' | 'require'>,
  flags: GroundFlags,
  suite = noScenarios,
): ChosenGround {
  const chosen = new Set(
    only(flags.only, [...all, ...suite.scenarios], (each) => ('trace' in each ? each.trace : each.name)),
  );
  const [conditions, load] = [all.filter((condition) => chosen.has(condition)), loadOf(aim)];
  const made = (flags.objectiveOnly ? [] : conditions).flatMap((condition) =>
    scenariosOn(condition, load).map((named) => ({ named, condition })),
  );
  return {
    scenarios: [
      // A queue size may be given twice.
      ...new Map(made.map(({ named }) => [named.name, named])).values(),
      ...suite.scenarios.filter((named) => chosen.has(named)),
    ],
    schedules: new Map([...schedules, ...suite.schedules]),
    objective:
      conditions.length > 0 ? { conditions, load, utility: aim.utility, limits: aim.require?.limits } : undefined,
    origins: new Map(made.map(({ named, condition }) => [named.name, condition])),
  };
}

async function onCampaign(fileOrName: string, flags: GroundFlags, notify: Notify): Promise<ChosenGround> {
  const { conditionsOfCampaign } = await import('./eval-campaign.ts');
  const { config, requiredSuite, ...conditions } = await conditionsOfCampaign(
    fileOrName,
    flags.heldOut === true,
    notify,
  );
  const names = flags.objectiveOnly ? [] : requiredSuites(config);
  const stored = requiredSuite && { ...noScenarios, scenarios: requiredSuite };
  const suite = names.length === 0 ? undefined : (stored ?? readSuitesOrFiles(names, notify));
  return { ...onConditions(conditions, config, flags, suite), config };
}

/** What the flags say to compare on. */
export async function chosenGround(flags: GroundFlags, notify: Notify): Promise<ChosenGround> {
  const { campaign, traces, heldOut, objectiveOnly, latencyWeight } = flags;
  if (campaign !== undefined) return onCampaign(campaign, flags, notify);
  if (heldOut) throw new UserError('Only a campaign holds traces out. Add --campaign, or leave out --held-out.');
  if (traces) {
    const conditions = readConditions(traceSettingsOf(traces, flags), notify);
    return onConditions(conditions, { load: defaults.load, utility: { latencyWeight } }, flags);
  }
  if (objectiveOnly) throw new UserError('--objective-only needs an objective, which --campaign and --traces give.');
  // `challenge` writes an empty list when it finds nothing, and a script may pass that on.
  const set = chosenScenarios(flags, notify, { mayBeEmpty: true });
  if (set.scenarios.length === 0) notify(`${flags.scenarios} lists no scenarios, so there is nothing to judge.`);
  return { ...set, origins: new Map() };
}
