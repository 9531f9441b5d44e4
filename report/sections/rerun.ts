import { stringify } from 'yaml';
import { rounded } from '../../campaign/rounded.ts';
import { trialOf } from '../../search/trial.ts';
import { seriesOf } from '../../search/finalists.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { kindsOf } from '../../campaign/condition-kinds.ts';
import { scenarioHash } from '../../scenarios/scenario.ts';
import { counted } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { code, type Column, facts, folded, note, paragraph, type Section, table, verbatim } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { capitalized, clipped, countOf } from '../wording.ts';

interface TraceRow extends Condition {
  use: string;
  queues: number[];
}

const maxRows = 2000;
const maxTextCharacters = 100_000;

const traceColumns: Column<TraceRow>[] = [
  { head: 'Domain', kind: 'name', cell: ({ domain }) => clipped(domain, 60) },
  { head: 'Trace', kind: 'name', cell: ({ trace }) => clipped(trace, 80) },
  { head: 'Use', kind: 'name', cell: ({ use }) => use },
  { head: 'Queues (bytes)', cell: ({ queues }) => queues.map(counted).join(' and ') },
  { head: 'Hash of its schedule', kind: 'name', cell: ({ scheduleHash }) => code(scheduleHash) },
];

const scenarioColumns: Column<Condition & { use: string }>[] = [
  { head: 'Domain', kind: 'name', cell: ({ domain }) => clipped(domain, 60) },
  { head: 'Scenario', kind: 'name', cell: ({ trace }) => clipped(trace, 80) },
  { head: 'Use', kind: 'name', cell: ({ use }) => use },
  { head: 'Mean Mbps', cell: ({ searched }) => rounded(searched!.meanMbps) },
  { head: 'RTT (ms)', cell: ({ rttMs }) => rttMs },
  { head: 'Queue (bytes)', cell: ({ queueBytes }) => counted(queueBytes) },
  { head: 'Its hash', kind: 'name', cell: ({ searched }) => code(scenarioHash(searched!.scenario)) },
];

function hashes<Row>(kind: string, columns: Column<Row>[], rows: Row[]): Content {
  if (rows.length === 0) return null;
  return folded(`The hashes of ${countOf(rows.length, kind)}`, [
    table(`${capitalized(kind)}s`, columns, rows.slice(0, maxRows)),
    rows.length > maxRows && note(`Only the first ${counted(maxRows)} are listed.`),
  ]);
}

const scenarioRows = (conditions: Condition[], use: string): (Condition & { use: string })[] =>
  conditions.flatMap((condition) => (condition.searched ? { ...condition, use } : []));

function traceRows(conditions: Condition[], use: string): TraceRow[] {
  const rows = new Map<string, TraceRow>();
  for (const condition of conditions.filter(({ searched }) => !searched)) {
    const key = `${condition.domain}/${condition.trace}`;
    rows.set(key, { ...condition, use, queues: [...new Set(rows.get(key)?.queues).add(condition.queueBytes)] });
  }
  return [...rows.values()];
}

async function tools({ db, campaign }: Study): Promise<[string, Content][]> {
  const { controls, config } = campaign;
  if (!controls) return [['Toolchain', 'None yet: the campaign has built nothing.']];
  const series = await seriesOf(db, campaign);
  const phases = ['screen', 'confirm', 'report', ...(campaign.verification ? (['verify'] as const) : [])] as const;
  const seeds = phases.map((phase) => `${phase} ${trialOf(campaign, { phase, replicate: 0, series }).seed}`);
  return [
    ['ccforge', controls.ccforge],
    [
      'Toolchain',
      [
        code(controls.toolchainId),
        `, a hash of MsQuic, the version of the measurement and the compiler, ${controls.compiler}.`,
      ],
    ],
    ['MsQuic', [`${controls.msquic}. Stock's source has the hash `, code(controls.stockId), '.']],
    ['Seeds', `${config.seed}, from which these follow: ${seeds.join(', ')}.`],
  ];
}

export async function rerunSection(study: Study): Promise<Section> {
  const { config, conditions, heldOut, promptTemplate, savedReplies } = study.campaign;
  const traces = [...traceRows(heldOut, 'held out'), ...traceRows(conditions, 'search')];
  const folders = savedReplies.flatMap((saved, index): [string, Content][] => {
    const name = clipped(study.status.proposers[index]?.name ?? '', 60);
    return saved
      ? [['Saved replies', [`${name}: ${counted(saved.count)}, with the hash `, code(saved.hash), '.']]]
      : [];
  });
  const body = [
    paragraph(
      `The same ${kindsOf(conditions)}, toolchain, settings and replies give the same search. `,
      "A model's replies, the end of a budget and runs in real time can differ.",
    ),
    paragraph(code(`ccforge eval ID --campaign ${config.name}`), " measures a candidate's reported figures again."),
    facts([['This report', `was written on ${new Date().toUTCString()}.`], ...(await tools(study)), ...folders]),
    folded('The campaign file, with its defaults filled in', verbatim(clipped(stringify(config), maxTextCharacters))),
    promptTemplate !== null &&
      folded("The campaign's own prompt", verbatim(clipped(promptTemplate, maxTextCharacters))),
    hashes('trace', traceColumns, traces),
    hashes('scenario', scenarioColumns, [...scenarioRows(heldOut, 'held out'), ...scenarioRows(conditions, 'search')]),
  ];
  return { id: 'run-again', title: 'To run it again', body };
}
