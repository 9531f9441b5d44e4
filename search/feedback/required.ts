import { describeBreach, type Breach, rulingOut } from '../../campaign/requirements.ts';
import { defaultMargins, judgedMetrics, type JudgedMetric, type Margin } from '../../evaluation/compare/margins.ts';
import type { Database } from '../../store/tables.ts';
import type { Gate } from '../requirements/gates.ts';
import { describeScenario } from './scenario-text.ts';

/** A suite of hundreds would drown the rest of a prompt. Feedback describes each one that a parent fails. */
const mostListed = 80;
const mostBreaches = 10;

function describeMargin([metric, { relative, absolute }]: [string, Margin]): string {
  const { label, unit } = judgedMetrics[metric as JudgedMetric];
  const least = unit === 'share' ? `${100 * absolute} points` : `${absolute} ${unit}`;
  return `${label} ${relative ? `${100 * relative}% or ${least}` : least}`;
}

const rules =
  'Each runs many times with your version and with stock, and they add nothing to the score. Each figure may be worse ' +
  "than stock's by its margin, which is the larger of two, and no gain elsewhere makes up for more: " +
  `${Object.entries(defaultMargins).map(describeMargin).join('; ')}. The margin of queue delay is a part of the RTT plus ` +
  "stock's delay, which is not judged beside another controller's download. Among downloads, each one's share is judged, " +
  "the others' too, and a move toward equal shares passes. Mend causes, and do not fit these numbers: a search for " +
  'further scenarios, from 0.1 to 1,000 Mbps and from 2 to 1,000 ms, goes at the leaders.';

/** The brief's section on the scenarios in which a version must not be worse than stock. */
export async function describeGates(db: Database, gates: Gate[]): Promise<string[]> {
  if (gates.length === 0) return [];
  const listed = gates.length > mostListed ? gates.filter(({ round }) => round > 0).slice(-mostListed) : gates;
  const lines = [];
  for (const { name, scenario, round } of listed) {
    lines.push(
      `- ${name}${round > 0 ? ', a counterexample to an earlier leader' : ''}: ${await describeScenario(db, scenario)}`,
    );
  }
  const more = gates.length > listed.length ? [`- and ${gates.length - listed.length} more`] : [];
  return ['# The required scenarios', rules, [...lines, ...more].join('\n')];
}

/** A line for each breach, the worst first. `nameOf` may add to a gate's name. */
export async function breachLines(
  db: Database,
  gates: Gate[],
  breaches: Breach[],
  nameOf = (gate: Gate): string => gate.name,
): Promise<string[]> {
  const lines = [];
  for (const breach of breaches.slice(0, mostBreaches)) {
    const gate = gates.find(({ name }) => name === breach.name);
    const name = gate ? nameOf(gate) : breach.name;
    const where = gate && gates.length > mostListed ? ` It is ${await describeScenario(db, gate.scenario)}` : '';
    lines.push(`- ${describeBreach({ ...breach, name })}${breach.rulesOut ? '' : ' This one is in doubt.'}${where}`);
  }
  const rest = breaches.slice(mostBreaches).map(({ name }) => name);
  return rest.length > 0 ? [...lines, `- and less so: ${rest.join(', ')}`] : lines;
}

/** How a parent stands to the requirements. */
export async function describeBreaches(db: Database, gates: Gate[], breaches: Breach[] | null): Promise<string[]> {
  if (!breaches) return [];
  const title =
    rulingOut(breaches).length > 0
      ? 'It cannot win as it is. Mending these comes before any gain:'
      : `It meets every requirement, and must go on doing so.${breaches.length > 0 ? ' It comes close to breaking these:' : ''}`;
  return [[title, ...(await breachLines(db, gates, breaches))].join('\n')];
}
