import { originName } from '../../campaign/origin.ts';
import type { Score } from '../../campaign/progress.ts';
import { kindsOf } from '../../campaign/condition-kinds.ts';
import type { Placing } from '../../store/placings.ts';
import { counted, percentChange, signed } from '../figures.ts';
import { candidateId, code, type Column, note, paragraph, type Section, table, tag } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, countOf } from '../wording.ts';
import { changesIn } from './score-columns.ts';

interface Row extends Placing {
  place: number;
  name: string;
  score: Score | null;
}

const maxRows = 500;

function figure(head: string, valueOf: (row: Row) => number | null | undefined, format = signed): Column<Row> {
  return { head, key: (row) => valueOf(row) ?? null, cell: (row) => format(valueOf(row) ?? null) };
}

const ruling: Column<Row> = {
  head: 'Requirements',
  kind: 'name',
  key: ({ breaches }) => breaches && (breaches.length > 0 ? 'ruled out' : 'met'),
  cell: ({ breaches }) => (breaches ? (breaches.length > 0 ? tag('worse', 'ruled out') : 'met') : '-'),
};

const columnsOf = ({ status }: Study, rows: Row[]): Column<Row>[] => [
  figure('Place', ({ place }) => place, String),
  { head: 'Candidate', kind: 'name', key: ({ id }) => id, cell: ({ id }) => candidateId(id) },
  ...(status.requirements ? [ruling] : []),
  figure('Confirmed', ({ confirmed }) => confirmed),
  figure('Estimated', ({ estimate }) => estimate),
  figure('Reported', ({ score }) => score?.utility),
  ...changesIn(rows.map(({ score }) => score)).map(({ head, of }) =>
    figure(head, ({ score }) => score && of(score), percentChange),
  ),
  figure('Round', ({ round }) => round, String),
  { head: 'Proposer', kind: 'name', key: ({ name }) => name, cell: ({ name }) => name },
];

export function rankingSection(study: Study): Section | null {
  const { campaign, placings, rulings, status } = study;
  const ranked = placings.filter(
    ({ estimate, confirmed, failure }) => (estimate ?? confirmed) !== null && failure === null,
  );
  if (ranked.length === 0) return null;
  const names = status.proposers.map(({ name }) => name);
  const rows = ranked.slice(0, maxRows).map((placing, index): Row => {
    const name = clipped(originName(names, placing.origin), 40);
    return { ...placing, place: index + 1, name, score: placing.reported, breaches: rulings.get(placing.id) ?? null };
  });
  const all = countOf(ranked.length, 'screened candidate');
  const body = [
    paragraph(
      `Three utilities, all on the search's ${kindsOf(campaign.conditions)}. Estimated is from the screening's few conditions. Confirmed is `,
      'measured on all of them, and sets the order; being chosen by it, the top is flattered. Reported is measured once ',
      'more on seeds that chose nothing, and is the one to quote.',
      status.requirements && [
        ' Only the confirmed are held to the requirements. One that is in doubt loses a little in the order, and those ',
        'that the search ruled out follow the others, the nearest first.',
      ],
    ),
    table(
      ranked.length > maxRows ? `The first ${counted(maxRows)} of ${all}` : `All ${all}`,
      columnsOf(study, rows),
      rows,
    ),
    note(
      "A column's head sorts the rows shown. ",
      code(`ccforge show ${status.name} ID`),
      ' prints one candidate, and ',
      code(`ccforge report ${status.name} --csv`),
      ' gives them all.',
    ),
  ];
  return { id: 'ranking', title: 'Ranking', body };
}
