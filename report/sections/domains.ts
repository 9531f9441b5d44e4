import { isAimedAt, traceCount } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Ranked, Score } from '../../campaign/progress.ts';
import { hasScenarios } from '../../campaign/condition-kinds.ts';
import { counted, signed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { code, type Column, note, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped } from '../wording.ts';
import { markedId, reportedFigures } from './score-columns.ts';

interface Specialist {
  domain: string;
  best: Ranked | null;
}

interface Tested {
  label: string;
  score: Score | null;
  home?: string;
}

const maxCrossed = 20;

function utilityIn(score: Score | null, domain: string): number | null {
  return score?.byDomain.find((each) => each.domain === domain)?.utility ?? null;
}

function crossTable({ status, featured }: Study): Content {
  const crossed = featured.domains.slice(0, maxCrossed);
  const { tuned, repaired, cubic } = status.controls;
  const rows: Tested[] = [
    ...crossed.map(({ domain, best }) => ({ label: `best for ${clipped(domain, 30)}`, score: best, home: domain })),
    { label: 'best overall', score: status.best },
    ...(tuned ? [{ label: 'tuned baseline', score: tuned }] : []),
    ...(repaired ? [{ label: 'repaired BBR', score: repaired }] : []),
    ...(cubic ? [{ label: 'Cubic', score: cubic }] : []),
  ];
  const columns = crossed.map(({ domain }): Column<Tested> => ({
    head: `In ${clipped(domain, 30)}`,
    cell({ score, home }) {
      const utility = utilityIn(score, domain);
      const figure = home === domain ? markup`<b>${signed(utility)}</b>` : signed(utility);
      return (utility ?? 0) < 0 ? markup`<span class="loss">${figure}</span>` : figure;
    },
  }));
  return [
    table(
      'Utility of each, tested in the others',
      [{ head: 'Controller', kind: 'name', cell: (row) => row.label }, ...columns],
      rows,
    ),
    featured.domains.length > maxCrossed && note(`Only the first ${maxCrossed} domains are crossed.`),
  ];
}

export function domainsSection(study: Study): Section | null {
  const { campaign, status, featured } = study;
  if (!status.best || featured.domains.length < 2) return null;
  const gain = ({ domain, best }: Specialist): number | null => {
    const [own, overall] = [utilityIn(best, domain), utilityIn(status.best, domain)];
    return own === null || overall === null ? null : own - overall;
  };
  const nameOf = ({ domain }: Specialist): Content => [
    clipped(domain, 60),
    !isAimedAt(campaign.config, domain) && markup`<small>no weight in the utility</small>`,
  ];
  const own = (name: string): Condition[] => campaign.conditions.filter(({ domain }) => domain === name);
  const size: Column<Specialist> = hasScenarios(campaign.conditions)
    ? { head: 'Conditions', cell: ({ domain }) => counted(own(domain).length) }
    : { head: 'Traces', cell: ({ domain }) => counted(traceCount(own(domain))) };
  const columns: Column<Specialist>[] = [
    { head: 'Domain', kind: 'name', cell: nameOf },
    size,
    { head: 'Specialist', kind: 'name', cell: ({ best }) => markedId(study, best?.id) },
    { head: 'Its utility', cell: ({ domain, best }) => signed(utilityIn(best, domain)) },
    { head: 'The best overall', cell: ({ domain }) => signed(utilityIn(status.best, domain)) },
    { head: 'Difference', cell: (row) => signed(gain(row)) },
  ];
  const body = [
    table("Each domain's best against the best overall", columns, featured.domains),
    note(
      reportedFigures(study),
      Boolean(campaign.config.utility.tailWeight) &&
        " A domain's utility is its plain mean, with no weight for the tail.",
      ' A specialist that was chosen by luck can come out behind, and verification covers the finalists only. ',
      code(`ccforge export ${campaign.name} --domain NAME`),
      ' gives its patch.',
    ),
    crossTable(study),
  ];
  return { id: 'domains', title: 'Domains', body };
}
