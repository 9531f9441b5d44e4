import { z } from 'zod';
import { text } from '../../campaign/fields.ts';
import type { ProposerKind } from '../kind.ts';

const keys = z.strictObject({ replies: text });

export const savedKind: ProposerKind<typeof keys> = {
  marker: 'replies',
  keys,
  pathKeys: ['replies'],
  describe: ({ replies }) => ({
    defaultName: 'replies',
    description: 'a folder of saved replies',
    explanationTitle: "The saved reply's own explanation",
    readsPrompt: false,
    concurrency: 1,
    replyFolder: replies,
    load: async (place) => (await import('./proposer.ts')).savedProposer(place),
  }),
};
