import { clipped } from '../wording.ts';
import { type Case, type Dimension, dimensions } from './cases.ts';

export interface Group {
  label: string;
  cases: Case[];
}

/** One way to divide the conditions. */
export interface Division {
  by: Dimension[];
  groups: Group[];
}

function divide(cases: Case[], by: Dimension[]): Division {
  const groups = new Map<string, Group>();
  for (const each of cases) {
    const names = by.map((dimension) => each.place[dimension]);
    const key = JSON.stringify(names);
    if (!groups.has(key)) groups.set(key, { label: names.map((name) => clipped(name, 40)).join(', '), cases: [] });
    groups.get(key)!.cases.push(each);
  }
  const numberIn = ({ label }: Group): number => Number(/\d[\d.]*/.exec(label.replaceAll(',', ''))?.[0] ?? 0);
  const order = (a: Group, b: Group): number =>
    by[0] === 'domain' ? a.label.localeCompare(b.label, 'en', { numeric: true }) : numberIn(a) - numberIn(b);
  return { by, groups: [...groups.values()].sort(order) };
}

/** By each dimension that varies, and then by all of those at once, as a loss may need two of them to meet. */
export function divisionsOf(cases: Case[]): Division[] {
  const singles = dimensions.map((dimension) => divide(cases, [dimension])).filter(({ groups }) => groups.length > 1);
  const varying = singles.flatMap(({ by }) => by);
  return singles.length > 1 ? [...singles, divide(cases, varying)] : singles;
}
