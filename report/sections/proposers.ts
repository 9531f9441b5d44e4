import { traitsOf } from '../../proposers/kinds.ts';
import { type Likeness, likenessOf } from '../../search/likeness.ts';
import type { JudgeStatus, ProposerStatus } from '../../campaign/progress.ts';
import { isProposer } from '../../campaign/origin.ts';
import type { ReplyTally } from '../../store/tallies.ts';
import { binsFor, distributionChart } from '../charts/distribution.ts';
import { counted, dollars, dollarsAtMost, fixed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { type Column, gallery, note, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, countOf } from '../wording.ts';
import { reportedFigures, scoreTable } from './score-columns.ts';

interface Row extends ProposerStatus, Likeness {
  kind: string;
  /** Null where the campaign names no price. */
  cost: number | null;
  tallies: ReplyTally[];
  candidates: number;
}

const maxCharts = 12;

function repliesThat(counts: (status: ReplyTally['status']) => boolean): (row: Row) => string {
  return ({ tallies }) => counted(tallies.reduce((sum, { status, count }) => sum + (counts(status) ? count : 0), 0));
}

const maybeMore = (maybeSpentUsd: number): string => `up to ${dollarsAtMost(maybeSpentUsd)} more`;

function costCell({ cost, maybeSpentUsd }: Row): Content {
  if (cost === null) return '-';
  return [dollars(cost), maybeSpentUsd > 0 && markup`<small>${maybeMore(maybeSpentUsd)}</small>`];
}

const columns: Column<Row>[] = [
  {
    head: 'Proposer',
    kind: 'name',
    cell: (row) => markup`${clipped(row.name, 60)}<small>${clipped(row.kind, 60)}</small>`,
  },
  { head: 'Replies', cell: ({ replies }) => counted(replies) },
  { head: 'Parsed', cell: repliesThat((status) => status !== null && status !== 'unparsed') },
  { head: 'Compiled', cell: repliesThat((status) => status === 'ok') },
  { head: 'Different', cell: ({ candidates }) => counted(candidates) },
  { head: 'Tokens out', cell: ({ outputTokens }) => (outputTokens > 0 ? counted(outputTokens) : '-') },
  { head: 'Cost', cell: costCell },
  { head: 'Code length', cell: ({ codeCharacters }) => (codeCharacters === null ? '-' : counted(codeCharacters)) },
  { head: 'Alike by tokens', cell: ({ tokenSimilarity }) => fixed(tokenSimilarity, 2) },
];

const judgedColumn: Column<Row> = {
  head: 'Alike, model-labelled',
  cell: ({ judged }) =>
    judged ? markup`${fixed(judged.meanRating, 2)}<small>${countOf(judged.pairs, 'pair')}</small>` : '-',
};

function judgeNote({ name, rated, usd, spentUsd, maybeSpentUsd, stopped }: JudgeStatus): string {
  const maybe = maybeSpentUsd > 0 ? ` and ${maybeMore(maybeSpentUsd)}` : '';
  const cost = usd > 0 ? `, for ${dollars(spentUsd)}${maybe}` : '';
  const stop = stopped ? ` It was stopped: ${clipped(stopped, 300)}` : '';
  return `The model ${clipped(name, 60)} rated ${counted(rated)} of those pairs from 1, the least alike, to 5${cost}.${stop}`;
}

async function distributions({ placings, status }: Study): Promise<Content> {
  const estimated = placings.filter(
    ({ origin, estimate, failure }) => isProposer(origin) && estimate !== null && failure === null,
  );
  const bins = binsFor(estimated.map(({ estimate }) => estimate!));
  const present = [...new Set(estimated.map(({ origin }) => origin))].filter(isProposer).sort((a, b) => a - b);
  const charts = present.slice(0, maxCharts).map((index) => {
    const of = (isFirst: boolean): number[] =>
      estimated.flatMap(({ origin, round, estimate }) =>
        origin === index && (round === 0) === isFirst ? estimate! : [],
      );
    return distributionChart(status.proposers[index]?.name ?? '', of(true), of(false), bins);
  });
  return [
    gallery(await Promise.all(charts)),
    present.length > maxCharts && note(`Only the first ${maxCharts} are drawn.`),
  ];
}

export async function proposersSection(study: Study): Promise<Section> {
  const { db, campaign, status, placings, featured, tallies } = study;
  const { proposers } = campaign.config;
  const { judge } = status;
  const likeness = await likenessOf(db, campaign);
  const rows = status.proposers.map((own, index): Row => {
    const { description, price } = traitsOf(proposers[index]!);
    return {
      ...own,
      ...likeness[index]!,
      kind: description,
      cost: own.usd > 0 || price ? own.spentUsd : null,
      tallies: tallies.filter(({ proposer }) => proposer === index),
      candidates: placings.filter(({ origin }) => origin === index).length,
    };
  });
  const { tuned, repaired, cubic } = status.controls;
  const bests = [
    ...rows.map(({ name }, index) => ({ label: clipped(name, 60), score: featured.proposers[index] ?? null })),
    ...(tuned ? [{ label: 'tuned baseline', score: { ...tuned, id: undefined } }] : []),
    ...(repaired ? [{ label: 'repaired BBR', score: repaired }] : []),
    ...(cubic ? [{ label: 'Cubic', score: cubic }] : []),
  ];
  const body = [
    table('What each proposer wrote', judge ? [...columns, judgedColumn] : columns, rows),
    note(
      "Code length is the mean number of characters of code in a reply. Alike by tokens is the overlap of two candidates' ",
      'changes, from 0 to 1, over up to 100 random pairs. Both are from round 0. ',
      [...rows, judge].some((spender) => spender?.maybeSpentUsd) &&
        'A cost is what was spent, and "up to" is the most that requests without an answer may have added. ',
      judge && judgeNote(judge),
    ),
    status.ranking.length > 0 && [
      scoreTable(study, "Each proposer's best", 'Proposer', bests),
      note(
        reportedFigures(study),
        campaign.round > 0 && " After round 0, a proposer may build on another's candidate.",
      ),
    ],
    await distributions(study),
  ];
  return { id: 'proposers', title: 'Proposers', body };
}
