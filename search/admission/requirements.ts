import { isSuiteName } from '../../campaign/defaults.ts';
import type { Condition, Schedule } from '../../campaign/measurement.ts';
import { readYaml } from '../../campaign/read-yaml.ts';
import { limitsOf, requiredSuites } from '../../campaign/requirements.ts';
import { isAimedAt, domainsOf } from '../../campaign/domains.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { conditionLabel, type Setup } from '../../campaign/setup.ts';
import { UserError } from '../../campaign/user-error.ts';
import { readSpace } from '../../evaluation/challenge/space/read-space.ts';
import { limitAppliesTo } from '../../evaluation/limits.ts';
import { readingsThatApply } from '../../evaluation/readings.ts';
import { readSuiteOrFile, readSuitesOrFiles } from '../../scenarios/suites.ts';
import type { Warn } from '../../traces/trace-file.ts';

type RequirementFiles = Pick<Setup, 'requiredSuite' | 'verifySuite' | 'challengeBounds'> & {
  schedules: Map<string, Schedule>;
};

/** A required suite is stored whole, so that an upgrade cannot change what a campaign under way is held to. */
export function readRequirementFiles(config: CampaignConfig, warn: Warn): RequirementFiles {
  const { require, verify, challenge } = config;
  const required = require?.suite === undefined ? undefined : readSuitesOrFiles(requiredSuites(config), warn);
  const verified = isSuiteName(verify.suite) ? undefined : readSuiteOrFile(verify.suite, warn);
  if (challenge.space !== undefined) readSpace(challenge.space);
  return {
    requiredSuite: required?.scenarios,
    verifySuite: verified?.scenarios,
    challengeBounds: challenge.space && readYaml(challenge.space, 'space file').value,
    schedules: new Map([...(required?.schedules ?? []), ...(verified?.schedules ?? [])]),
  };
}

/** Refuses a term or a limit that could never have a value, since it would be met, or ignored, unseen. */
export function requireReadable(config: CampaignConfig, conditions: Condition[]): void {
  const idle = conditions.find(
    ({ searched }) => searched && !readingsThatApply(searched.scenario).includes('throughputKbps'),
  );
  if (idle) {
    throw new UserError(`No flow of ${conditionLabel(idle)} runs the candidate. Add one without the key controller.`);
  }
  const aimedAt = conditions.filter(({ domain }) => isAimedAt(config, domain));
  if (aimedAt.every(({ searched }) => searched && Object.keys(searched.terms).length === 0)) {
    throw new UserError('No term has a weight above 0, so every candidate would score 0. Give one under terms.');
  }
  for (const domain of domainsOf(aimedAt)) {
    const own = conditions.flatMap((condition) => (condition.domain === domain ? (condition.searched ?? []) : []));
    const terms = own.flatMap((searched) => Object.keys(searched.terms));
    const apply: string[] = [...new Set(own.flatMap(({ scenario }) => readingsThatApply(scenario)))];
    if (terms.length === 0 || terms.some((name) => apply.includes(name))) continue;
    throw new UserError(
      `The scenarios of ${domain} have none of the metrics that their terms name, and would always score 0. They have: ${apply.join(', ')}.`,
    );
  }
  for (const [index, limit] of limitsOf(config).entries()) {
    if (conditions.some((condition) => limitAppliesTo(limit, condition))) continue;
    throw new UserError(
      `require.limits[${index}] is on ${limit.metric}, which none of its conditions measures. ` +
        'Add a scenario with such flows under scenarios, or name other domains.',
    );
  }
}
