import { readingNames } from '../../campaign/readings.ts';
import { scoreOn } from '../../evaluation/objective.ts';
import { measurementMetrics } from '../../scenarios/measurement.ts';
import { outcomesOn } from '../../search/stored-outcomes.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { candidateIds, doneTasks } from '../../store/listings.ts';
import { inChunks } from '../../store/rows.ts';
import { storedSettings } from '../../store/settings.ts';
import type { Database } from '../../store/tables.ts';
import { type Coverage, coverageReader, measuringPhases } from './coverage.ts';
import type { Pages, Row } from './table.ts';

interface Subject {
  id: string;
  role: 'stock' | 'cubic' | 'repaired' | 'tuned' | 'candidate' | 'grid';
  setting: string | undefined;
}

const conditionFields = ['domain', 'trace', 'rttMs', 'queueBytes', 'randomLoss'] as const;
const measuredFields = ['status', 'reason', ...measurementMetrics] as const;
/** The others of a scenario's readings stand in the columns of the same names. */
const furtherReadings = readingNames.filter((name) => !(measurementMetrics as string[]).includes(name));

/** A source with several roles, such as the setting that equals stock, takes the first. */
async function subjectsOf(db: Database, { name, controls, tuning }: Campaign): Promise<Subject[]> {
  if (!controls) return [];
  const settings = new Map((await storedSettings(db, name)).map(({ id, label }) => [id, label]));
  const roles: [Subject['role'], Iterable<string>][] = [
    ['stock', [controls.stockId]],
    ['cubic', [controls.cubicId]],
    ['repaired', controls.repairedId === undefined ? [] : [controls.repairedId]],
    ['tuned', tuning?.best ? [tuning.best.id] : []],
    ['candidate', await candidateIds(db, name)],
    ['grid', settings.keys()],
  ];
  const subjects = new Map<string, Subject>();
  for (const [role, ids] of roles) {
    for (const id of ids) if (!subjects.has(id)) subjects.set(id, { id, role, setting: settings.get(id) });
  }
  return [...subjects.values()];
}

async function rowsOf(db: Database, { config }: Campaign, subject: Subject, coverage: Coverage): Promise<Row[]> {
  const { trial, seeds, replicate, stockFigures } = coverage;
  const found = await outcomesOn(db, trial, subject.id, [...stockFigures.keys()]);
  return [...stockFigures].flatMap(([condition, stock], index) => {
    const measured = found[index];
    if (!measured) return [];
    const row = [
      ...[subject.id, subject.role, subject.setting, seeds, replicate, trial.seed, trial.backend],
      ...conditionFields.map((field) => condition[field]),
      ...measuredFields.map((field) => measured[field]),
      stock && scoreOn(condition, measured, stock, config.utility),
      condition.searched?.name,
      ...furtherReadings.map((name) => measured.readings?.[name]),
    ];
    return [row];
  });
}

/** A row a measurement, controller by controller. */
export async function* measurementPages(db: Database, campaign: Campaign): Pages {
  const trialFields = ['seeds', 'replicate', 'seed', 'backend'];
  yield [
    [
      'subject',
      'role',
      'setting',
      ...trialFields,
      ...conditionFields,
      ...measuredFields,
      'utility',
      'scenario',
      ...furtherReadings,
    ],
  ];
  const coverageOf = coverageReader(db, campaign);
  for (const subjects of inChunks(await subjectsOf(db, campaign), 100)) {
    const ids = subjects.map(({ id }) => id);
    const tasks = await doneTasks(db, campaign.name, measuringPhases, ids);
    for (const subject of subjects) {
      const own = tasks.filter((task) => task.subject === subject.id);
      for (const coverage of await coverageOf(own)) yield await rowsOf(db, campaign, subject, coverage);
    }
  }
}
