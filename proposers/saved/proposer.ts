import { deriveSeed } from '../../statistics/random.ts';
import { getSavedReply } from '../../store/inputs.ts';
import type { ProposerPlace } from '../kind.ts';
import type { Proposer } from '../proposer.ts';

/** Gives each reply once to stock, and in later rounds lays them over the parents, each from a start of its own. */
export function savedProposer({ services, campaign, index, round }: ProposerPlace): Proposer {
  const count = campaign.savedReplies[index]?.count ?? 0;
  return {
    async propose({ parent, ordinal }) {
      const position = (deriveSeed(parent.code, round) + ordinal) % count;
      return { text: await getSavedReply(services.db, { campaign: campaign.name, proposer: index, position }) };
    },
  };
}
