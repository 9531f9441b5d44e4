import type { Finalist } from '../campaign/progress.ts';
import { describeBreach, type Find } from '../campaign/requirements.ts';
import { counted } from '../report/figures.ts';
import { countOf } from '../report/wording.ts';
import { printLine, printTable } from './output.ts';
import { printList, someOf } from './print-requirements.ts';

// What the verification's suite and its fresh challenge found. A verdict of the first release has neither.

const findLine = ({ name, findings }: Find): string => `${name}: ${findings[0]}`;

/** What must follow any word that a finalist is better than stock. */
export function scrutinySentence({ suite, challenge }: Finalist): string | undefined {
  if (!suite || !challenge) return undefined;
  const [regressions, finds] = [suite.regressions.length, challenge.finds.length];
  const ofSuite = `the ${countOf(suite.scenarios, 'scenario')} of the suite ${suite.name}`;
  const unclear = suite.unclear.length > 0 ? ` (${suite.unclear.length} unclear)` : '';
  const regresses = `regresses in ${regressions || 'none'} of ${ofSuite}${unclear}`;
  const left = challenge.suspects > 0 ? `, but left ${countOf(challenge.suspects, 'suspect scenario')} untested` : '';
  const found = `a fresh challenge found ${finds > 0 ? countOf(finds, 'counterexample') : `no counterexample${left}`}`;
  if (regressions > 0) return `But it ${regresses}, and ${found}.`;
  return finds > 0 ? `But ${found}, though it ${regresses}.` : `It ${regresses}, and ${found}.`;
}

/** A row for each finalist if there are several, and the worst that was found for the one that matters most. */
export function printScrutiny(finalists: Finalist[], featured: Finalist): void {
  const { id, suite, challenge } = featured;
  if (!suite || !challenge) return;
  if (finalists.length > 1) {
    const rows = finalists.map((each) => [
      each.id,
      each.suite?.regressions.length ?? '-',
      each.suite?.unclear.length ?? '-',
      each.challenge?.finds.length ?? '-',
      each.breaches?.length ?? '-',
    ]);
    printTable(['', `worse on ${suite.name}`, 'unclear', 'counterexamples', 'requirements broken'], rows);
    printLine('');
  }
  const [regression, find] = [suite.regressions[0], challenge.finds[0]];
  const names = (all: { name: string }[]): string => someOf(all.map(({ name }) => name));
  if (regression) printList(`${id} regresses in ${names(suite.regressions)}.`, [describeBreach(regression)]);
  if (find) printList(`The challenge to ${id} found ${names(challenge.finds)}.`, [findLine(find)]);
}

/** All that was found for one finalist. */
export function printWholeScrutiny({ suite, challenge }: Finalist): void {
  if (!suite || !challenge) return;
  const { name, scenarios, regressions, unclear } = suite;
  printList(
    `\nIt regresses in ${regressions.length || 'none'} of the ${countOf(scenarios, 'scenario')} of the suite ${name}.`,
    [...regressions.map(describeBreach), ...(unclear.length > 0 ? [`Unclear: ${unclear.join(', ')}.`] : [])],
  );
  printList(
    `A fresh challenge tried ${counted(challenge.tried)} scenarios, and found ${countOf(challenge.finds.length, 'counterexample')}.`,
    [
      ...challenge.finds.map(findLine),
      ...(challenge.suspects > 0
        ? [`${counted(challenge.suspects)} more looked bad. Raise challenge.work to follow them up.`]
        : []),
    ],
  );
}
