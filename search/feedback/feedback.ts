import type { Metrics } from '../../campaign/outcome.ts';
import { rulingOut } from '../../campaign/requirements.ts';
import { countOf } from '../../campaign/wording.ts';
import { ideaOf, proseOf } from '../../candidates/reply/idea.ts';
import { describeObjective } from '../../evaluation/objective.ts';
import { labelled } from '../../proposers/conversation/notes.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { familyTree, type Offspring } from '../../store/feedback.ts';
import { findReply } from '../../store/reply-lookup.ts';
import { gatesOf } from '../requirements/gates.ts';
import { fullyMeasured } from '../search-baseline.ts';
import type { Measuring } from '../tasks/measuring.ts';
import { describeByDomain, describeHeadroom, describeWorstScenarios } from './behaviour.ts';
import { score } from './figures.ts';
import { describeBreaches } from './required.ts';
import { type Searched, searchedIn } from './searched.ts';

const ideasShown = { best: 4, worst: 2 };

const utilityOf = ({ confirmed, estimate, failure }: Offspring): number | null =>
  failure === null ? (confirmed ?? estimate) : null;

/** The best and the worst, since a model learns from both. One that failed is the worst. */
function tellingOnes(tried: Offspring[]): Offspring[] {
  const lowest = -Number.MAX_SAFE_INTEGER;
  const sorted = tried.toSorted((a, b) => (utilityOf(b) ?? lowest) - (utilityOf(a) ?? lowest));
  return sorted.filter((_, rank) => rank < ideasShown.best || rank >= sorted.length - ideasShown.worst);
}

/** The line that the brief asks for, or else a guess from the prose. */
export const quotedIdea = (reply: string): string => labelled('Idea', proseOf(reply).join('\n')) ?? ideaOf(reply);

/** What is said of stock as a parent. The brief has its figures. */
export async function feedbackOnStock(measuring: Measuring, baseline: Searched): Promise<string | undefined> {
  const { stockId } = controlsOf(baseline.campaign);
  // The search keeps only conditions on which stock has figures.
  const headroom = await describeHeadroom(measuring, baseline, stockId, baseline.stockFigures as Metrics[]);
  return headroom.length > 0 ? ['# This source is stock', ...headroom].join('\n\n') : undefined;
}

/** Says how a candidate did as a parent, and what has been tried around it. */
export async function feedbackWriter(
  measuring: Measuring,
  campaign: Campaign,
): Promise<(id: string) => Promise<string | undefined>> {
  const { db } = measuring;
  const tree = await familyTree(db, campaign.name);
  const baseline = await searchedIn(db, campaign, 'confirm');
  const gates = await gatesOf(db, campaign);
  const { traces, scenarios, utility } = campaign.config;
  const onTraces =
    traces.length > 0 ? ` A score${scenarios.length > 0 ? ' on a trace' : ''} is ${describeObjective(utility)}.` : '';

  async function describeIdeas(title: string, tried: Offspring[]): Promise<string[]> {
    const lines = [];
    for (const candidate of tellingOnes(tried)) {
      const reply = await findReply(db, { campaign: campaign.name, round: candidate.round, slot: candidate.slot });
      const result = candidate.failure === null ? `score ${score(utilityOf(candidate))}` : 'failed when it ran';
      const idea = quotedIdea(reply?.text ?? '');
      const broken = rulingOut(candidate.breaches).length;
      if (idea)
        lines.push(
          `- ${result}${broken > 0 ? `, ${countOf(broken, 'requirement')} broken` : ''}: ${JSON.stringify(idea)}`,
        );
    }
    return lines.length > 0 ? [[title, ...lines].join('\n')] : [];
  }

  return async (id) => {
    const parent = tree.find((candidate) => candidate.id === id);
    if (!parent) return undefined;
    const measured = await fullyMeasured(db, baseline, parent.id);
    const childrenOf = (id: string): Offspring[] => tree.filter((each) => each.parent === id && each !== parent);
    const paragraphs = [
      '# How this source did',
      `Its score is ${score(utilityOf(parent))}. Scores, throughput and latency are against stock, MsQuic's own ` +
        `controller, which scores 0.${onTraces}`,
      ...(await describeBreaches(db, gates, parent.breaches)),
      ...(measured ? [describeByDomain(baseline, measured)] : []),
      ...(measured ? describeWorstScenarios(baseline, measured) : []),
      ...(measured ? await describeHeadroom(measuring, baseline, id, measured) : []),
      ...(await describeIdeas('The idea that made it:', [parent])),
      ...(await describeIdeas('Other ideas for the source that it came from:', childrenOf(parent.parent))),
      ...(await describeIdeas('Ideas already tried on this source:', childrenOf(parent.id))),
      'Aim at where it has most to gain, and do not repeat these ideas.',
    ];
    return paragraphs.join('\n\n');
  };
}
