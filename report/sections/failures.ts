import { type Failure, failureOfCandidate, groupFailures } from '../failure-groups.ts';
import { counted } from '../figures.ts';
import type { Content } from '../page/markup.ts';
import { type Column, note, paragraph, type Section, table } from '../page/parts.ts';
import type { Study } from '../study.ts';
import { clipped, countOf } from '../wording.ts';

const maxReasons = 8;

const meanings = new Map([
  ['unparsed', 'no code could be read from the reply'],
  ['unpatchable', 'the code does not fit the source'],
  ['uncompilable', 'the compiler refused it'],
  ['refused', 'it does what a controller may not'],
  ['crashed', 'it compiled, and died in a run'],
  ['hung', 'it compiled, and ran past its CPU limit'],
  ['invalid', 'it compiled, and broke a rule of the measurement'],
  ['disqualified', 'it compiled, and failed a later check'],
]);

const columns: Column<Failure>[] = [
  { head: 'Count', cell: ({ count }) => counted(count) },
  { head: 'Reason, in the words of one of them', kind: 'prose', cell: ({ reason }) => clipped(reason, 300) },
];

const totalOf = (failures: Failure[]): number => failures.reduce((sum, { count }) => sum + count, 0);

function statusTable(status: string, groups: Failure[]): Content {
  const rest = groups.slice(maxReasons);
  const meaning = meanings.get(status);
  return [
    table(
      `${counted(totalOf(groups))} ${status}${meaning ? `: ${meaning}` : ''}`,
      columns,
      groups.slice(0, maxReasons),
    ),
    rest.length > 0 && note(`And ${counted(totalOf(rest))} for ${countOf(rest.length, 'other reason')}.`),
  ];
}

export function failuresSection({ tallies, placings, status }: Study): Section | null {
  if (status.generated === 0) return null;
  const rejected = tallies.flatMap(({ status, reason, count }) =>
    status === null || status === 'ok' ? [] : { status, reason: reason ?? '', count },
  );
  const faulty = placings.flatMap(({ failure }) => (failure === null ? [] : failureOfCandidate(failure)));
  const groups = groupFailures([...rejected, ...faulty]);
  const waiting = tallies.reduce((sum, { status, count }) => sum + (status === null ? count : 0), 0);
  const body = [
    paragraph(
      `Of ${countOf(status.generated, 'reply', 'replies')}, ${counted(totalOf(rejected))} gave no candidate, and `,
      `${counted(status.compiled - status.candidates)} repeated stock or an earlier one. `,
      waiting > 0 && `${counted(waiting)} had not been built. `,
      `Of ${countOf(status.candidates, 'candidate')}`,
      status.derived > 0 && ` and ${counted(status.derived)} derived from them`,
      `, ${counted(faulty.length)} failed in a run.`,
    ),
    [...new Set(groups.map((group) => group.status))].map((name) =>
      statusTable(
        name,
        groups.filter((group) => group.status === name),
      ),
    ),
  ];
  return { id: 'failures', title: 'Why replies failed', body };
}
