import { basename } from 'node:path';
import { finalistIn, type RequirementStatus } from '../../campaign/progress.ts';
import {
  type Breach,
  describeBreach,
  describeLimit,
  limitsOf,
  requiredSuites,
  rulingOut,
} from '../../campaign/requirements.ts';
import type { Limit } from '../../campaign/schema.ts';
import { judgeLimit, type LimitCase } from '../../evaluation/limits.ts';
import { limitCases } from '../../search/requirements/limit-cases.ts';
import { type Baseline, controlOn } from '../../search/scores.ts';
import { searchBaseline } from '../../search/search-baseline.ts';
import type { Placing } from '../../store/placings.ts';
import { verifyBaseline } from '../evidence.ts';
import { counted, signed } from '../figures.ts';
import { type Content, markup } from '../page/markup.ts';
import { candidateId, code, type Column, note, paragraph, type Section, table, tag } from '../page/parts.ts';
import { concludedOf, suiteTitle } from '../scrutiny.ts';
import type { Study } from '../study.ts';
import { capitalized, clipped, countOf, listed, shortId } from '../wording.ts';

/** What the search, or the verification, saw of a patch. */
interface Stage {
  head: string;
  cases: LimitCase[];
  breaches: Breach[];
}

interface Requirement {
  name: string;
  standingIn(stage: Stage): Content;
}

const maxPassedOver = 10;
const maxBreaches = 3;

function breachLines(breaches: Breach[], most = Infinity): Content {
  const lines = breaches.slice(0, most).map((breach) => clipped(describeBreach(breach), 600));
  if (breaches.length > most) lines.push(`And ${counted(breaches.length - most)} more.`);
  return lines.map((line) => markup`<div>${line}</div>`);
}

function limitRow(limit: Limit): Requirement {
  return {
    name: capitalized(clipped(describeLimit(limit), 300)),
    standingIn({ cases }) {
      const judged = judgeLimit(limit, cases);
      if (!judged) return 'None of these conditions measures it.';
      return [judged.breach ? tag('worse', 'broken') : tag('better', 'met'), ' ', clipped(judged.finding, 600)];
    },
  };
}

function scenariosRow(name: string, kind: Breach['requirement']): Requirement {
  return {
    name,
    standingIn({ breaches }) {
      const own = breaches.filter(({ requirement }) => requirement === kind);
      if (rulingOut(own).length > 0) return [tag('worse', 'broken'), breachLines(rulingOut(own))];
      return [
        tag('better', 'met'),
        own.length > 0 && [' The runs leave this in doubt:', breachLines(own, maxBreaches)],
      ];
    },
  };
}

async function standingTable(study: Study, { counterexamples }: RequirementStatus, id: string): Promise<Content> {
  const { db, campaign, status, placings } = study;
  const casesOn = async (baseline: Baseline): Promise<LimitCase[]> =>
    limitCases(baseline, await controlOn(db, baseline, id));
  const inSearch = placings.find((placing) => placing.id === id)?.breaches ?? [];
  const stages: Stage[] = [
    { head: 'In the search', cases: await casesOn(await searchBaseline(db, campaign, 'confirm')), breaches: inSearch },
  ];
  const breaches = finalistIn(concludedOf(status), id)?.breaches;
  if (breaches)
    stages.push({ head: 'In the verification', cases: await casesOn(await verifyBaseline(db, campaign)), breaches });
  const suites = requiredSuites(campaign.config).map((suite) => suiteTitle(basename(suite)));
  const finds = countOf(counterexamples.length, 'counterexample');
  const rows = [
    ...limitsOf(campaign.config).map(limitRow),
    ...(suites.length === 0 ? [] : [scenariosRow(`No regression on ${listed(suites)}`, 'suite')]),
    ...(counterexamples.length > 0 ? [scenariosRow(`No regression on ${finds}`, 'counterexample')] : []),
  ];
  const columns: Column<Requirement>[] = [
    { head: 'Requirement', kind: 'prose', cell: ({ name }) => name },
    ...stages.map((stage): Column<Requirement> => ({
      head: stage.head,
      kind: 'prose',
      cell: (row) => row.standingIn(stage),
    })),
  ];
  if (rows.length === 0) return paragraph('Only counterexamples are required, and none has been found.');
  return table(`How ${status.best ? 'the best' : 'the nearest'} patch, ${shortId(id)}, stands to them`, columns, rows);
}

function passedOverTable({ status, placings, rulings }: Study): Content {
  const least = placings.find(({ id }) => id === status.best?.id)?.confirmed ?? -Infinity;
  const rows = placings
    .filter(({ id, confirmed, failure }) => rulings.get(id)?.length && failure === null && confirmed! > least)
    .sort((a, b) => b.confirmed! - a.confirmed!);
  if (rows.length === 0) return status.best && paragraph('No candidate with a higher score was passed over.');
  const columns: Column<Placing>[] = [
    { head: 'Candidate', kind: 'name', cell: ({ id }) => candidateId(id) },
    { head: 'Round', cell: ({ round }) => round },
    { head: 'Confirmed utility', cell: ({ confirmed }) => signed(confirmed) },
    { head: 'What it breaks', kind: 'prose', cell: ({ id }) => breachLines(rulings.get(id)!, maxBreaches) },
  ];
  const caption = status.best
    ? `Passed over, though they score above its ${signed(least)}`
    : 'Ruled out, the highest score first';
  return [
    table(caption, columns, rows.slice(0, maxPassedOver)),
    rows.length > maxPassedOver && note(`These are the first ${maxPassedOver} of ${counted(rows.length)}.`),
  ];
}

const findColumns: Column<RequirementStatus['counterexamples'][number]>[] = [
  { head: 'Counterexample', kind: 'name', cell: ({ name }) => clipped(name, 60) },
  { head: 'Joined in round', cell: ({ round }) => round },
  { head: 'Found for', kind: 'name', cell: ({ candidate }) => candidateId(candidate) },
  { head: 'What that did there', kind: 'prose', cell: ({ findings }) => clipped(findings.join(' '), 600) },
];

export const replayAdvice = (name: string): Content => [
  code(`ccforge export ${name} --counterexamples FILE`),
  ' writes the counterexamples as a scenario file.',
];

export async function requirementsSection(study: Study): Promise<Section | null> {
  const { requirements, best, ranking } = study.status;
  if (!requirements?.judged) return null;
  const { counterexamples } = requirements;
  const leader = best ?? ranking[0];
  const body = [
    paragraph(
      'A candidate that breaks a requirement cannot win, whatever it scores. A counterexample is a scenario in which ',
      'a challenge found a leader to be worse than stock.',
    ),
    leader && (await standingTable(study, requirements, leader.id)),
    passedOverTable(study),
    counterexamples.length > 0 &&
      table('The counterexamples that joined the requirements', findColumns, counterexamples),
    counterexamples.length > 0 && note(replayAdvice(study.status.name)),
  ];
  return { id: 'requirements', title: 'Requirements', body };
}
