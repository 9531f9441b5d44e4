import { type CampaignStatus, fellInVerification } from '../campaign/progress.ts';
import type { Breach } from '../campaign/requirements.ts';
import { counted, signed } from '../report/figures.ts';
import { countOf, listed } from '../report/wording.ts';
import { printLine } from './output.ts';

const mostNames = 3;
const kinds: Record<Breach['requirement'], string> = {
  limit: 'Limit',
  suite: 'Scenario',
  counterexample: 'Counterexample',
};

/** The first few, and how many more there are. */
export function someOf(names: string[]): string {
  const rest = names.length - mostNames;
  return listed(rest > 1 ? [...names.slice(0, mostNames), `${rest} more`] : names);
}

export const breachLine = ({ requirement, name, finding }: Breach): string =>
  `${kinds[requirement]}: ${name}. ${finding}`;

export function printList(title: string, lines: string[]): void {
  printLine([title, ...lines].join('\n  '));
}

/** Two lines, however many there are. `show` has them all. */
export function printBreaches(subject: string, breaches: Breach[]): void {
  const count = breaches.length === 1 ? 'a requirement:' : `${breaches.length} requirements, of which the worst is:`;
  printList(`${subject} breaks ${count}`, [breachLine(breaches[0]!)]);
}

/** What the requirements did to the search. A finalist's breaches are left to the verdict. */
export function printRequirements({ requirements, best, ranking, verification }: CampaignStatus): void {
  if (!requirements || requirements.judged === 0) return;
  const { judged, ruledOut, passedOver, counterexamples } = requirements;
  printLine(`\nThe requirements ruled out ${counted(ruledOut)} of the ${countOf(judged, 'candidate')} held to them.`);
  if (passedOver) {
    const scored = `${passedOver.id} scored highest, ${signed(passedOver.utility)}, but`;
    printBreaches(best ? `Passed over: ${scored}` : scored, passedOver.breaches);
  }
  const isTold = (id: string): boolean =>
    id === passedOver?.id || Boolean(verification?.finalists.some((finalist) => finalist.id === id));
  const untold = ranking.flatMap(({ id, breaches }) => (breaches && !isTold(id) ? { id, breaches } : []));
  for (const worst of new Set(untold.map(({ breaches }) => breaches[0]!.name))) {
    const [first, ...alike] = untold.filter(({ breaches }) => breaches[0]!.name === worst);
    printBreaches(first!.id, first!.breaches);
    if (alike.length > 0) printLine(`  That also rules out ${someOf(alike.map(({ id }) => id))}.`);
  }
  if (counterexamples.length > 0) {
    const names = someOf(counterexamples.map(({ name }) => name));
    printLine(`${countOf(counterexamples.length, 'counterexample')} joined the requirements: ${names}.`);
  }
}

/** For a campaign that has leaders, all of which break a requirement. */
export function printNoneMeets(status: CampaignStatus): void {
  const { name, state, ranking } = status;
  const { id } = ranking[0]!;
  const opening = fellInVerification(status)
    ? 'The finalists met the requirements in the search, but not on held-out conditions and fresh seeds. The first'
    : `No candidate meets the requirements${state === 'finished' ? '' : ' so far'}. The nearest`;
  printLine(`${opening} is ${id}, which \`ccforge export ${name} ${id}\` gives all the same.`);
}
