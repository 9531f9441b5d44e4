import { basename } from 'node:path';
import type { Task } from '../../campaign/work.ts';
import { sourceReader } from '../../candidates/sources.ts';
import { sanitize, type Sanitized } from '../../evaluation/audit.ts';
import { breachIn } from '../../evaluation/compare/breaches.ts';
import { compareControllers } from '../../evaluation/compare/compare-controllers.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import { byHarm } from '../../evaluation/compare/judge.ts';
import { underSanitizers } from '../../evaluation/compare/sanitizers.ts';
import { rulingOut } from '../../campaign/requirements.ts';
import { scenarioHash, type ScenarioSet } from '../../scenarios/scenario.ts';
import { readSuiteOrFile } from '../../scenarios/suites.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { breachesAt, type Gate, gatesOf } from '../requirements/gates.ts';
import { againstStock, faultIn, type Judgement, type Judging, scenarioSettings } from './against-stock.ts';

/** A file's scenarios are in the store. A named suite comes with ccforge. */
function suiteOf({ config, verifySuite }: Campaign): ScenarioSet {
  return verifySuite
    ? { scenarios: verifySuite, schedules: new Map() }
    : readSuiteOrFile(config.verify.suite, () => undefined);
}

async function sanitizedBuild(judging: Judging, campaign: Campaign, id: string): Promise<Sanitized | string> {
  const sourceOf = await sourceReader(judging.db, campaign);
  const [stock, source] = [await sourceOf(controlsOf(campaign).stockId), await sourceOf(id)];
  return judging.cores(() => sanitize(stock, source, judging.notify));
}

/** Compares a finalist with stock on fresh seeds: on `verify.suite`, and on each gate that is not a part of that. */
export async function compareOnSuite(judging: Judging, campaign: Campaign, task: Task): Promise<Judgement> {
  const [suite, gates] = [suiteOf(campaign), await gatesOf(judging.db, campaign)];
  const { contestants, cache } = await againstStock(judging, campaign, task);
  const stored = await scenarioSettings(judging, campaign, task, [...suite.scenarios, ...gates]);
  const schedules = { get: (hash: string) => suite.schedules.get(hash) ?? stored.schedules.get(hash) };
  const built = await sanitizedBuild(judging, campaign, task.subject);
  async function compare(scenarios: ScenarioSet['scenarios']): Promise<ScenarioComparison[]> {
    if (scenarios.length === 0) return [];
    const settings = { ...stored, backend: 'virtual' as const, cache };
    const judged = await compareControllers(judging.evaluator, contestants, { scenarios, schedules }, settings);
    // The audit has then disqualified it.
    if (typeof built === 'string') return judged.scenarios.toSorted(byHarm);
    const sanitizing = { ...stored, schedules, notify: judging.notify, jobs: 1 };
    return (await judging.cores(() => underSanitizers(built, judged.scenarios, sanitizing))).scenarios.toSorted(byHarm);
  }

  const onSuite = await compare(suite.scenarios);
  const inSuite = ({ name, scenario }: Gate): ScenarioComparison | undefined =>
    onSuite.find((each) => each.name === name && scenarioHash(each.scenario) === scenarioHash(scenario));
  const onGates = [
    ...gates.flatMap((gate) => inSuite(gate) ?? []),
    ...(await compare(gates.filter((gate) => !inSuite(gate)))),
  ];
  const result = {
    breaches: rulingOut(breachesAt(gates, onGates)),
    suite: {
      name: basename(campaign.config.verify.suite),
      scenarios: onSuite.length,
      regressions: rulingOut(onSuite.flatMap((each) => breachIn(each, 'suite'))),
      unclear: onSuite.filter(({ state }) => state === 'unclear' || state === 'unjudged').map(({ name }) => name),
    },
  };
  return { result, evaluations: 0, failure: faultIn(onSuite), save: (change) => cache.save(change) };
}
