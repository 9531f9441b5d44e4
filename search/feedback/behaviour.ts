import { domainsOf, isAimedAt } from '../../campaign/domains.ts';
import type { Metrics, Outcome } from '../../campaign/outcome.ts';
import { anonymousLabel, pathLabel } from '../../campaign/setup.ts';
import { brokenCaps, scoreOn } from '../../evaluation/objective.ts';
import { recordRun } from '../../evaluation/time-series.ts';
import { measurementOn } from '../../scenarios/measurement.ts';
import { meanOf } from '../../statistics/mean.ts';
import { controlsOf } from '../../store/campaigns.ts';
import { describeRun } from '../describe-run.ts';
import { type Baseline, changeOf, utilitiesOf } from '../scores.ts';
import { controllerOf, type Measuring, settingsOf } from '../tasks/measuring.ts';
import { trialOf } from '../trial.ts';
import { absoluteFigures, change, linkFigures, namedOn, scenarioFigures, score } from './figures.ts';
import { type Headroom, mostToGain } from './headroom.ts';
import type { Searched } from './searched.ts';

// Traces are described here, and their names kept back.

const conditionsShown = 3;
const rowsShown = 20;
const runNames: Record<string, string> = { requests: 'Its requests', besideCubic: 'Its download beside Cubic' };

function figuresOn({ campaign, conditions, stockFigures }: Baseline, measured: Metrics[], indexes: number[]): string {
  const { utility } = campaign.config;
  const pairs = indexes.flatMap((index) =>
    stockFigures[index] ? [[measured[index]!, stockFigures[index], conditions[index]!] as const] : [],
  );
  const mean = `score ${score(meanOf(pairs.map(([own, stock, condition]) => scoreOn(condition, own, stock, utility))))}`;
  const first = conditions[indexes[0]!]!;
  if (first.searched) {
    const [own, stock] = [pairs.map((pair) => pair[0]), pairs.map((pair) => pair[1])];
    return `${mean}, ${scenarioFigures(own, namedOn(campaign.config, first), stock)}`;
  }
  const against = (name: 'throughputKbps' | 'latencyMs'): string =>
    change(meanOf(pairs.map(([own, stock]) => changeOf(own[name], stock[name]))));
  return [
    mean,
    `throughput ${against('throughputKbps')}`,
    `latency ${against('latencyMs')}`,
    linkFigures(
      pairs.map(([own]) => own),
      utility,
    ),
  ].join(', ');
}

export function describeByDomain(baseline: Baseline, measured: Metrics[]): string {
  const { conditions, campaign } = baseline;
  const lines = domainsOf(conditions).map((domain) => {
    const own = [...conditions.keys()].filter((index) => conditions[index]!.domain === domain);
    const broken = own.filter((index) => brokenCaps(measured[index]!, campaign.config.utility).length > 0).length;
    const warning = broken > 0 ? `. It breaks a requirement on ${broken} of ${own.length} conditions` : '';
    return `- ${domain}: ${figuresOn(baseline, measured, own)}${warning}`;
  });
  return ['By kind of network:', ...lines].join('\n');
}

export function describeWorstScenarios(baseline: Baseline, measured: Outcome[]): string[] {
  const { campaign, conditions } = baseline;
  const utilities = utilitiesOf(baseline, measured);
  const lines = [...conditions.keys()]
    .filter((index) => conditions[index]!.searched && isAimedAt(campaign.config, conditions[index]!.domain))
    .sort((a, b) => utilities[a]! - utilities[b]!)
    .slice(0, conditionsShown)
    .map((index) => `- ${anonymousLabel(conditions[index]!)}: ${figuresOn(baseline, measured, [index])}`);
  return lines.length > 0 ? [['The scenarios on which it scores least:', ...lines].join('\n')] : [];
}

/** Where a controller has most to gain, and one run there over time. */
export async function describeHeadroom(
  measuring: Measuring,
  baseline: Searched,
  id: string,
  measured: Metrics[],
): Promise<string[]> {
  const most = mostToGain(baseline, measured, conditionsShown);
  if (!most[0]) return [];
  const lines = most.map(({ index, gain, cause }) => {
    const condition = baseline.conditions[index]!;
    const mbps = (measured[index]!.throughputKbps / 1000).toFixed(1);
    const figures =
      id === controlsOf(baseline.campaign).stockId
        ? absoluteFigures([measured[index]!], baseline.campaign.config.utility)
        : `${mbps} Mbps, ${figuresOn(baseline, measured, [index])}`;
    return `- ${condition.domain}, ${pathLabel(condition)}: ${figures}. Up to ${score(gain)} more, chiefly from ${cause}.`;
  });
  const title = 'Where it has most to gain, against a controller that fills the link and is charged for nothing:';
  return [[title, ...lines].join('\n'), ...(await describeTellingRun(measuring, baseline, id, most[0]))];
}

async function describeTellingRun(
  measuring: Measuring,
  { campaign, conditions, phase, series }: Baseline,
  id: string,
  { index, role }: Headroom,
): Promise<string[]> {
  const trial = trialOf(campaign, { phase, series, replicate: 0 });
  const experiment = measurementOn(conditions[index]!, trial.load);
  const run = experiment.runs.find((each) => each.role === role)!;
  const settings = await settingsOf(measuring, campaign, trial, [experiment]);
  const controller = await controllerOf(measuring, campaign, id);
  const recorded = await recordRun(measuring.evaluator, controller, { ...experiment, run }, settings);
  if (typeof recorded === 'string') return [];
  const title =
    `${runNames[role] ?? 'Its download'} on the first of those. Rates are means, and the window is as at a row's end. ` +
    '"application" means that the sender had no data, as when its buffer waits for a lost packet.';
  return [`${title}\n${describeRun(recorded, {}, rowsShown)}`];
}
