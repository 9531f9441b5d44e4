import type { KeysOf, ProposerKind } from '../kind.ts';

/** The name under which the user's own worker registers the proposer. */
const keys = (({ z, text }) => z.strictObject({ custom: text })) satisfies KeysOf;

export const customKind: ProposerKind<ReturnType<typeof keys>> = {
  marker: 'custom',
  keys,
  describe: ({ custom }) => ({
    defaultName: custom,
    description: "the user's own code",
    explanationTitle: "The proposer's own explanation",
    readsPrompt: true,
    concurrency: 8,
    load: async ({ services }) => (await import('./proposer.ts')).customProposer(custom, services.proposers),
  }),
};
