import { isDeepStrictEqual } from 'node:util';
import { kindOf, type ProposerConfig } from '../proposers/kinds.ts';
import { isSuiteName } from './defaults.ts';
import { ruledOutKinds } from './required-review.ts';
import { keptFinds, limitsOf, requiredSuites } from './requirements.ts';
import { isStartPath, type Setup } from './setup.ts';

function comparableProposer(
  proposer: ProposerConfig,
  saved: Setup['savedReplies'][number] | undefined,
  unused: boolean,
): object {
  const { marker, operationalKeys = [], correctable } = kindOf(proposer);
  if (correctable && unused) return { [marker]: true };
  const lasting = Object.entries(proposer).filter(([key]) => !operationalKeys.includes(key));
  return { ...Object.fromEntries(lasting), ...(saved && { [marker]: saved.hash }) };
}

/** What must stay as it was. Files count by their content, so they may move. */
function comparable(
  { config, conditions, heldOut, promptTemplate, savedReplies, startHash, ...files }: Setup,
  answerCounts: number[],
): object {
  const { target, seed, network, load, utility, search, screening, controls, verify } = config;
  const proposers = config.proposers.map((proposer, index) =>
    comparableProposer(proposer, savedReplies[index], !answerCounts[index]),
  );
  const digest = (list: Setup['conditions']): string[] =>
    list.flatMap(({ domain, scheduleHash, queueBytes, searched }) =>
      searched ? [] : `${domain} ${scheduleHash} ${queueBytes}`,
    );
  const whole = (value: unknown): string => JSON.stringify(value ?? null);
  // A named suite may differ after an upgrade. The campaign keeps the one that it began with.
  const required = requiredSuites(config).every(isSuiteName) ? requiredSuites(config) : files.requiredSuite;
  return {
    ...{ target, seed, network, load, utility, screening, controls, proposers, prompt: promptTemplate },
    search: {
      ...search,
      rounds: null,
      patience: null,
      start: JSON.stringify([startHash, search.start.filter((entry) => !isStartPath(entry))]),
    },
    require: { review: ruledOutKinds(config).join(), limits: limitsOf(config), suite: whole(required) },
    challenge: { keep: keptFinds(config), work: config.challenge.work, space: whole(files.challengeBounds) },
    verify: { ...verify, minutes: null, suite: whole(files.verifySuite ?? verify.suite) },
    scenarios: whole(
      [conditions, heldOut].map((list) => list.flatMap(({ domain, searched }) => (searched ? [domain, searched] : []))),
    ),
    traces: JSON.stringify([digest(conditions), digest(heldOut)]),
  };
}

function firstDifference(before: unknown, after: unknown, key: string): string | undefined {
  if (isDeepStrictEqual(before, after)) return undefined;
  if (!(before instanceof Object && after instanceof Object)) return key;
  const list = Array.isArray(before);
  if (list && before.length !== (after as unknown[]).length) return key;
  for (const part of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const path = list ? `${key}[${part}]` : [key, part].filter(Boolean).join('.');
    const found = firstDifference(Reflect.get(before, part), Reflect.get(after, part), path);
    if (found) return found;
  }
  return undefined;
}

/** The first key whose change a started campaign cannot take, if any. `answerCounts` is by proposer. */
export function refusedChange(stored: Setup, edited: Setup, answerCounts: number[], round: number): string | undefined {
  if (edited.config.search.rounds < round) return 'search.rounds';
  return firstDifference(comparable(stored, answerCounts), comparable(edited, answerCounts), '');
}
