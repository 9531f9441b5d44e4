import { createHash } from 'node:crypto';
import { traitsOf } from '../../proposers/kinds.ts';
import { readPromptTemplate } from '../../proposers/prompt.ts';
import { readSavedReplies } from '../../proposers/saved/folder.ts';
import type { CampaignConfig } from '../../campaign/schema.ts';
import type { Inputs } from '../../store/inputs.ts';
import { readCampaignConditions } from '../../scenarios/campaign-conditions.ts';
import { readRequirementFiles, requireReadable } from './requirements.ts';
import { readStarts } from './starts.ts';

const hashOf = (texts: string[]): string =>
  texts.reduce((sum, text) => sum.update(JSON.stringify(text)), createHash('sha256')).digest('hex');

/** Reads every file that a campaign names, so that a mistake in one shows before anything starts. */
export function readInputs(config: CampaignConfig, warn: (message: string) => void): Inputs {
  const { schedules, ...conditions } = readCampaignConditions(config, warn);
  requireReadable(config, conditions.conditions);
  const { schedules: required, ...suites } = readRequirementFiles(config, warn);
  const savedTexts = config.proposers.map((proposer) => {
    const { replyFolder } = traitsOf(proposer);
    return replyFolder === undefined ? [] : readSavedReplies(replyFolder, config.seed);
  });
  const savedReplies = savedTexts.map((texts) =>
    texts.length === 0 ? null : { count: texts.length, hash: hashOf(texts) },
  );
  const starts = readStarts(config);
  const promptTemplate = config.prompt === undefined ? null : readPromptTemplate(config.prompt);
  return {
    setup: {
      config,
      ...conditions,
      ...suites,
      promptTemplate,
      savedReplies,
      startHash: hashOf(starts.map(({ text }) => text)),
    },
    schedules: new Map([...schedules, ...required]),
    savedTexts,
    starts,
  };
}
