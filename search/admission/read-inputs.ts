import { createHash } from 'node:crypto';
import { traitsOf } from '../../proposers/kinds.ts';
import { readPromptTemplate } from '../../proposers/prompt.ts';
import { readSavedReplies } from '../../proposers/saved/folder.ts';
import { isAimedAt } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import { randomLossesOf, rttsOf } from '../../campaign/setup.ts';
import type { Inputs } from '../../store/inputs.ts';
import { conditionsOf, queueSizes, schedulesOf } from '../../scenarios/conditions.ts';
import { holdOut } from '../../traces/hold-out.ts';
import { loadTraceSet } from '../../traces/load.ts';
import { readStarts } from './starts.ts';

const defaultHoldOut = 0.2;

const hashOf = (texts: string[]): string =>
  texts.reduce((sum, text) => sum.update(JSON.stringify(text)), createHash('sha256')).digest('hex');

/** Reads every file that a campaign names, so that a mistake in one shows before anything starts. */
export function readInputs(config: CampaignConfig, warn: (message: string) => void): Inputs {
  const { seed, network, verify } = config;
  const sets = config.traces.map((set) => ({ set, traces: loadTraceSet(set, seed, warn) }));
  const all = sets.flatMap(({ traces }) => traces);
  const aimedAt = sets.flatMap(({ set, traces }) => (isAimedAt(config, set.domain) ? traces : []));
  const { heldOut, notes } = holdOut(aimedAt, verify.holdOut ?? (verify.finalists > 0 ? defaultHoldOut : 0), seed);
  const conditionsWhere = (held: boolean): Condition[] =>
    sets.flatMap(({ set, traces }) => {
      const chosen = traces.filter((trace) => heldOut.has(trace) === held);
      return rttsOf(config).flatMap((rttMs) => {
        const queueBytes = queueSizes(traces, rttMs, network.queues, set.bdpBytes);
        return randomLossesOf(config).flatMap((randomLoss) => conditionsOf(chosen, { rttMs, queueBytes, randomLoss }));
      });
    });

  const savedTexts = config.proposers.map((proposer) => {
    const { replyFolder } = traitsOf(proposer);
    return replyFolder === undefined ? [] : readSavedReplies(replyFolder, seed);
  });
  const savedReplies = savedTexts.map((texts) =>
    texts.length === 0 ? null : { count: texts.length, hash: hashOf(texts) },
  );
  const starts = readStarts(config);
  const promptTemplate = config.prompt === undefined ? null : readPromptTemplate(config.prompt);
  return {
    setup: {
      config,
      conditions: conditionsWhere(false),
      heldOut: conditionsWhere(true),
      promptTemplate,
      savedReplies,
      startHash: hashOf(starts.map(({ text }) => text)),
      notes,
    },
    schedules: schedulesOf(all),
    savedTexts,
    starts,
  };
}
