import type { KeysOf, ProposerKind } from '../kind.ts';

const keys = (({ z }) => z.strictObject({ offline: z.literal(true) })) satisfies KeysOf;

export const offlineKind: ProposerKind<ReturnType<typeof keys>> = {
  marker: 'offline',
  keys,
  describe: () => ({
    defaultName: 'offline mutator',
    description: 'random edits, not a model',
    explanationTitle: "The offline mutator's list of edits",
    readsPrompt: false,
    concurrency: 1,
    load: async () => (await import('./proposer.ts')).offlineProposer(),
  }),
};
