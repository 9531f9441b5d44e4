import { describeObjective } from '../../evaluation/objective.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { addFeedback, familyTree, type Feedback, type Offspring } from '../../store/feedback.ts';
import { findReply } from '../../store/reply-lookup.ts';
import type { Database } from '../../store/tables.ts';
import { ideaOf } from '../../candidates/reply/idea.ts';
import { fullyMeasured, searchBaseline } from '../search-baseline.ts';
import { describeBehaviour, score } from './behaviour.ts';

const ideasShown = { best: 4, worst: 2 };

const utilityOf = ({ confirmed, estimate, failure }: Offspring): number | null =>
  failure === null ? (confirmed ?? estimate) : null;

/** The best and the worst, since a model learns from both. One that failed is the worst. */
function tellingOnes(tried: Offspring[]): Offspring[] {
  const lowest = -Number.MAX_SAFE_INTEGER;
  const sorted = tried.toSorted((a, b) => (utilityOf(b) ?? lowest) - (utilityOf(a) ?? lowest));
  return sorted.filter((_, rank) => rank < ideasShown.best || rank >= sorted.length - ideasShown.worst);
}

/**
 * Stores what the variants' prompts say of each parent. It rests on the search's own measurements alone, so neither the
 * held-out traces nor the seeds of the reported figures steer a model.
 */
export async function writeFeedback(db: Database, campaign: Campaign, round: number, parents: string[]): Promise<void> {
  const tree = await familyTree(db, campaign.name);
  const baseline = await searchBaseline(db, campaign, 'confirm');

  async function describeIdeas(title: string, tried: Offspring[]): Promise<string[]> {
    const lines = [];
    for (const candidate of tellingOnes(tried)) {
      const reply = await findReply(db, { campaign: campaign.name, round: candidate.round, slot: candidate.slot });
      const result = candidate.failure === null ? `score ${score(utilityOf(candidate))}` : 'failed when it ran';
      lines.push(`- ${result}: ${JSON.stringify(ideaOf(reply?.text ?? ''))}`);
    }
    return lines.length > 0 ? [[title, ...lines].join('\n')] : [];
  }

  const rows: Feedback[] = [];
  for (const parent of parents.flatMap((id) => tree.find((candidate) => candidate.id === id) ?? [])) {
    const measured = await fullyMeasured(db, baseline, parent.id);
    const childrenOf = (id: string): Offspring[] => tree.filter((each) => each.parent === id && each !== parent);
    const paragraphs = [
      '# How this source did',
      `Its score is ${score(utilityOf(parent))}. Scores, throughput and latency are against stock, MsQuic's own ` +
        `controller, which scores 0. A score is ${describeObjective(campaign.config.utility)}.`,
      ...(measured ? [describeBehaviour(baseline, measured)] : []),
      ...(await describeIdeas('The idea that made it:', [parent])),
      ...(await describeIdeas('Other ideas for the source that it came from:', childrenOf(parent.parent))),
      ...(await describeIdeas('Ideas already tried on this source:', childrenOf(parent.id))),
      'Aim at where it is weak, and do not repeat these ideas.',
    ];
    rows.push({ campaign: campaign.name, round, parent: parent.id, text: paragraphs.join('\n\n') });
  }
  await addFeedback(db, rows);
}
