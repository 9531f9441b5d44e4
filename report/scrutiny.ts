import {
  type CampaignStatus,
  type ChallengeResult,
  type Finalist,
  finalistIn,
  type SuiteResult,
  type Verification,
} from '../campaign/progress.ts';
import { isSuiteName } from '../campaign/defaults.ts';
import { allBreaches, type Breach, rulingOut } from '../campaign/requirements.ts';
import { counted } from './figures.ts';
import { clipped, countOf, listed, listedUpTo } from './wording.ts';

/** What a verification found in its suite and its challenge. Those of the first release have neither. */
export type Scrutiny = Pick<Finalist, 'suite' | 'challenge'>;

/** A scenario in which a patch is worse than stock. */
export interface Regression {
  /** The suite, or the challenge. */
  source: string;
  name: string;
  finding: string;
  /** A find, as a scenario file has it. */
  written?: object;
}

const maxNamedInHeadline = 2;
const maxNamedUnclear = 5;

export const quoted = (name: string, maxCharacters = 40): string => `“${clipped(name, maxCharacters)}”`;
export const suiteTitle = (name: string): string =>
  isSuiteName(name) ? `the ${name} suite` : `the suite ${quoted(name)}`;

/** A campaign that goes on after its end keeps a verification that no longer speaks for it. */
export function concludedOf({
  state,
  verification,
}: Pick<CampaignStatus, 'state' | 'verification'>): Verification | null {
  return state === 'finished' ? verification : null;
}

/** What rules a candidate out, in the search or in the verification. Null if nothing has held it to a requirement. */
export function rulingOn(
  { id, breaches }: { id: string | null; breaches: Breach[] | null },
  verification: Verification | null,
): Breach[] | null {
  return breaches && rulingOut(allBreaches(breaches, finalistIn(verification, id)?.breaches));
}

/** What a patch with these breaches does, after its name. */
export function breachPredicate(breaches: Breach[]): string {
  const names = (isLimit: boolean): string[] =>
    breaches.flatMap(({ requirement, name }) =>
      (requirement === 'limit') === isLimit ? quoted(name, isLimit ? 100 : 40) : [],
    );
  const [limits, scenarios] = [names(true), names(false)];
  return listed([
    ...(limits.length > 0
      ? [`breaks ${limits.length > 1 ? `${limits.length} limits` : `the limit ${limits[0]}`}`]
      : []),
    ...(scenarios.length > 0 ? [`regresses on ${listedUpTo(maxNamedInHeadline, scenarios)}`] : []),
  ]);
}

/** The same for what regressed in the suite and in the challenge. */
export function scrutinyPredicates({ suite, challenge }: Scrutiny): string[] {
  const names = suite?.regressions.map(({ name }) => quoted(name)) ?? [];
  const finds = challenge?.finds.length ?? 0;
  const where = names.length > maxNamedInHeadline ? `${names.length} scenarios` : listed(names);
  return [
    ...(suite && names.length > 0 ? [`regresses on ${where} of ${suiteTitle(suite.name)}`] : []),
    ...(finds > 0 ? [`has ${countOf(finds, 'counterexample')}`] : []),
  ];
}

/** The suite's, the worst first, and then the challenge's. */
export function regressionsIn({ suite, challenge }: Scrutiny): Regression[] {
  return [
    ...(suite?.regressions ?? []).map(({ name, finding }) => ({ source: 'the suite', name, finding })),
    ...(challenge?.finds ?? []).map(({ name, findings, written }) => {
      return { source: 'the challenge', name, finding: findings.join(' '), written };
    }),
  ];
}

export function describeSuite({ name, scenarios, regressions, unclear }: SuiteResult): string {
  const count = regressions.length > 0 ? counted(regressions.length) : 'none';
  const doubts = listedUpTo(
    maxNamedUnclear,
    unclear.map((each) => quoted(each)),
  );
  return (
    `It regresses on ${count} of the ${countOf(scenarios, 'scenario')} of ${suiteTitle(name)}.` +
    (doubts && ` The runs leave ${doubts} in doubt.`)
  );
}

export function describeChallenge({ tried, suspects, finds }: ChallengeResult): string {
  const found = finds.length > 0 ? countOf(finds.length, 'counterexample') : 'no counterexample';
  return `A fresh search for scenarios in which it is worse than stock tried ${counted(tried)}, and found ${found}.${suspects > 0 ? ` It had no time to follow up ${counted(suspects)} more that looked bad.` : ''}`;
}
