import type { Campaign } from '../store/campaigns.ts';
import { proposersOf } from '../store/spending.ts';
import type { ProposerServices } from './services.ts';
import { commandProposer } from './command/proposer.ts';
import { customProposer } from './custom/proposer.ts';
import { modelProposer } from './model/proposer.ts';
import { offlineProposer } from './offline/proposer.ts';
import type { Proposer } from './proposer.ts';
import { savedProposer } from './saved.ts';

/** The proposer at this place in a campaign's list. */
export function proposerAt(
  { db, proposers }: ProposerServices,
  campaign: Campaign,
  index: number,
  round: number,
): Proposer {
  const config = campaign.config.proposers[index];
  if (!config) throw new RangeError(`${campaign.name} has no proposer ${index}.`);
  if ('model' in config) return modelProposer(config);
  if ('command' in config) {
    return commandProposer(config, async () => Boolean((await proposersOf(db, campaign.name))[index]?.answers));
  }
  if ('offline' in config) return offlineProposer();
  if ('replies' in config)
    return savedProposer(db, campaign.name, index, campaign.savedReplies[index]?.count ?? 0, round);
  return customProposer(config.custom, proposers);
}
