import { stringify } from 'yaml';
import { trialOf } from '../../search/trial.ts';
import { seriesOf } from '../../search/finalists.ts';
import type { Condition } from '../../campaign/measurement.ts';
import { counted } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { code, type Column, facts, folded, note, paragraph, type Section, table, verbatim } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, countOf } from '../wording.ts';

interface TraceRow extends Condition {
  use: string;
  queues: number[];
}

const maxTraces = 2000;
const maxTextCharacters = 100_000;

const traceColumns: Column<TraceRow>[] = [
  { head: 'Domain', kind: 'name', cell: ({ domain }) => clipped(domain, 60) },
  { head: 'Trace', kind: 'name', cell: ({ trace }) => clipped(trace, 80) },
  { head: 'Use', kind: 'name', cell: ({ use }) => use },
  { head: 'Queues (bytes)', cell: ({ queues }) => queues.map(counted).join(' and ') },
  { head: 'Hash of its schedule', kind: 'name', cell: ({ scheduleHash }) => code(scheduleHash) },
];

function traceRows(conditions: Condition[], use: string): TraceRow[] {
  const rows = new Map<string, TraceRow>();
  for (const condition of conditions) {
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
      'The same toolchain, traces, settings and replies give the same search. ',
      "A model's replies, the end of a budget and runs in real time can differ.",
    ),
    paragraph(code(`ccforge eval ID --campaign ${config.name}`), " measures a candidate's reported figures again."),
    facts([['This report', `was written on ${new Date().toUTCString()}.`], ...(await tools(study)), ...folders]),
    folded('The campaign file, with its defaults filled in', verbatim(clipped(stringify(config), maxTextCharacters))),
    promptTemplate !== null &&
      folded("The campaign's own prompt", verbatim(clipped(promptTemplate, maxTextCharacters))),
    folded(`The hashes of ${countOf(traces.length, 'trace')}`, [
      table('Traces', traceColumns, traces.slice(0, maxTraces)),
      traces.length > maxTraces && note(`Only the first ${counted(maxTraces)} are listed.`),
    ]),
  ];
  return { id: 'run-again', title: 'To run it again', body };
}
