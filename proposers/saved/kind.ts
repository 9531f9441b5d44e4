import type { KeysOf, ProposerKind } from '../kind.ts';

const keys = (({ z, text }) => z.strictObject({ replies: text })) satisfies KeysOf;

export const savedKind: ProposerKind<ReturnType<typeof keys>> = {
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
