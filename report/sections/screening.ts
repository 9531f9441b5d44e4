import { scoreOf, utilitiesOf } from '../../search/scores.ts';
import { fullyMeasured, searchBaseline } from '../../search/search-baseline.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { correlations, type CorrelationSummary } from '../../statistics/correlation.ts';
import { meanOf } from '../../statistics/mean.ts';
import { rankingEvaluations } from '../../store/tallies.ts';
import { byConditionChart } from '../charts/by-condition.ts';
import { correlationChart } from '../charts/correlation.ts';
import { pilotsChart } from '../charts/pilots.ts';
import { counted, fixed, percent } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { gallery, note, paragraph, type Section } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { countOf } from '../wording.ts';
import { recallStudy } from './recall.ts';

const maxPilots = 300;
/** Any two points lie on a line. */
const minPilots = 3;

function deviationOf(values: number[]): number {
  const mean = meanOf(values) ?? 0;
  return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
}

async function savings({ db, campaign, placings }: Study, conditions: number): Promise<Content> {
  // Candidates that still wait for their turn would count as saved.
  if (campaign.state !== 'finished') return null;
  const [spent, full] = [await rankingEvaluations(db, campaign.name), placings.length * conditions];
  return paragraph(
    `Pilots, screening by the ${campaign.config.screening.method} method and confirmation took ${countOf(spent, 'evaluation')}. `,
    `Each of ${countOf(placings.length, 'candidate')} on all ${countOf(conditions, 'condition')} would take ${counted(full)}, `,
    spent < full ? `so ${percent(1 - spent / full)} were saved.` : 'so a campaign of this size saves nothing.',
  );
}

function correlationNote({ median, lowest, highest, strongShare }: CorrelationSummary, pilots: number): Content {
  return note(
    `Over ${countOf(pilots, 'pilot')}, the median correlation (Pearson's r) of two conditions is ${fixed(median, 2)}, `,
    `from ${fixed(lowest, 2)} to ${fixed(highest, 2)}; ${percent(strongShare)} of the pairs are at 0.9 or more. `,
    pilots < 20 && 'With so few pilots, much of this is chance.',
  );
}

export async function screeningSection(study: Study): Promise<Section | null> {
  const { db, campaign } = study;
  if (!campaign.pilots) return null;
  const baseline = await searchBaseline(db, campaign, 'pilot');
  const { conditions } = baseline;
  const pilots: Outcome[][] = [];
  for (const id of campaign.pilots.slice(0, maxPilots)) {
    const measured = await fullyMeasured(db, baseline, id);
    if (measured) pilots.push(measured);
  }
  const utilities = pilots.map((measured) => utilitiesOf(baseline, measured).map((value) => value ?? 0));
  const body: Content[] = [await savings(study, conditions.length)];
  if (pilots.length >= minPilots) {
    const deviations = conditions.map((_, column) => deviationOf(utilities.map((row) => row[column]!)));
    const together = correlations(utilities);
    const spread = 'A condition on which pilots differ tells more.';
    body.push(
      paragraph('The pilots are random candidates of round 0, measured on all conditions to learn which tell most.'),
      gallery([
        await pilotsChart(pilots.map((measured) => scoreOf(baseline, measured))),
        await byConditionChart('Spread on each condition', spread, 'Standard deviation of utility', deviations),
        together.summary &&
          (await correlationChart(
            together,
            conditions.map(({ domain }) => domain),
          )),
      ]),
      together.summary && correlationNote(together.summary, pilots.length),
      campaign.pilots.length > maxPilots && note(`Only the first ${maxPilots} pilots are used here.`),
    );
  }
  body.push(await recallStudy(study, conditions, utilities));
  return { id: 'screening', title: 'Screening', body };
}
