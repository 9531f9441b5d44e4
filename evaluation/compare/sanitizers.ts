import pLimit from 'p-limit';
import { scenarioExperiment } from '../../scenarios/scenario-experiment.ts';
import { type Audit, type AuditSettings, auditOn, type Sanitized } from '../audit.ts';
import type { ScenarioComparison } from './comparison.ts';

/** A sanitized run costs five times what another does. This covers the standard suite, and takes a few seconds. */
const packetBudget = 2e6;
/** Each group takes a process of its own, which is slow to start. */
const groups = 4;

export interface Sanitizing {
  /** Those that were given, with a failure where the sanitizers found one. */
  scenarios: ScenarioComparison[];
  sanitized: number;
  warnings: string[];
}

/** The cheapest first, and at least one. A scenario in which the candidate has failed has nothing more to show. */
function affordable(scenarios: ScenarioComparison[]): ScenarioComparison[] {
  let packets = 0;
  return scenarios
    .filter(({ metrics }) => metrics.length > 0)
    .sort((a, b) => a.packetsPerRun! - b.packetsPerRun! || (a.name < b.name ? -1 : 1))
    .filter(({ packetsPerRun }, place) => (packets += packetsPerRun!) <= packetBudget || place === 0);
}

/** Takes the first run of each scenario that it can afford again, under AddressSanitizer and UBSan. */
export async function underSanitizers(
  candidate: Sanitized,
  scenarios: ScenarioComparison[],
  { jobs, ...settings }: AuditSettings & { jobs: number },
): Promise<Sanitizing> {
  const chosen = affordable(scenarios);
  const dealt = Array.from({ length: groups }, (_, group) => chosen.filter((_, place) => place % groups === group));
  const auditGroup = async (group: ScenarioComparison[]): Promise<Audit & { failed?: ScenarioComparison }> => {
    const experiments = group.map((named) => scenarioExperiment(named, 0));
    const { failedAt, ...audit } = await auditOn(candidate, experiments, settings);
    return { ...audit, failed: group[failedAt] };
  };
  const cores = pLimit(jobs);
  const audits = await Promise.all(dealt.filter(({ length }) => length > 0).map((group) => cores(auditGroup, group)));
  // One fault shows in many scenarios, and the first to show it is the quickest to replay.
  const findings = new Map<string, ScenarioComparison>();
  for (const scenario of chosen) {
    const finding = audits.find(({ failed }) => failed === scenario)?.finding;
    if (finding && !findings.has(finding)) findings.set(finding, scenario);
  }
  return {
    scenarios: scenarios.map((scenario) => {
      const [reason] = [...findings].find(([, where]) => where === scenario) ?? [];
      return reason ? { ...scenario, state: 'failed', failure: { kind: 'sanitizer', reason, run: 0 } } : scenario;
    }),
    sanitized: chosen.length,
    warnings: [...new Set(audits.flatMap(({ warnings }) => warnings))],
  };
}
