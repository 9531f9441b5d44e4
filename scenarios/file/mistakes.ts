import { isMapping, type KeyPath, type Mistake, mistake, mistakesAgainst } from '../../campaign/schema-mistakes.ts';
import { quoted } from '../../campaign/secrets.ts';
import { keyAdvice } from './key-advice.ts';
import {
  maxScenarios,
  scenarioSchema,
  traceReading,
  type WrittenFlow,
  type WrittenLink,
  type WrittenScenario,
} from './schema.ts';

/** A key, and what is wrong with it if anything is. */
type Rule = [key: string, advice: string | false];

const alternatives = [
  ['mbps', 'trace'],
  ['queueBytes', 'queueBdp'],
] as const;

function linkRules(link: WrittenLink): Rule[] {
  return [
    ...alternatives.map(([one, other]): Rule => [
      other,
      link[one] !== undefined && link[other] !== undefined && `cannot stand beside ${one}. Keep one of them.`,
    ]),
    ...Object.keys(traceReading).map((key): Rule => [
      key,
      link.trace === undefined && 'says how to read a trace, and this link names none. Remove it.',
    ]),
    ['ecn', link.ecn === true && !link.aqm && 'needs an AQM to make the marks. Add aqm: codel or aqm: fq_codel.'],
  ];
}

function flowRules({ workload, startS = 0 }: WrittenFlow, { seconds }: WrittenScenario): Rule[] {
  const onlyFor = (wanted: WrittenFlow['workload'], key: string): Rule => [
    key,
    workload !== wanted && `is only for the workload ${wanted}, and this flow's is ${workload}. Remove it.`,
  ];
  const late = Math.round(startS * 1000) >= seconds * 1000;
  return [
    ['startS', late && `must be before the scenario ends at ${seconds} s, not ${startS}.`],
    ...['controller', 'receiveWindowBytes'].map((key): Rule => [
      key,
      workload === 'constant' && 'has nothing to do for constant traffic. Remove it.',
    ]),
    onlyFor('constant', 'mbps'),
    ...['responseBytes', 'freshConnections', 'everyS'].map((key) => onlyFor('requests', key)),
  ];
}

/** A rule applies only where its key is given. */
function broken(rules: Rule[], mapping: object, prefix: KeyPath): Mistake[] {
  return rules.flatMap(([key, advice]) =>
    advice && Reflect.get(mapping, key) !== undefined ? mistake([...prefix, key], advice) : [],
  );
}

function pathMistakes(scenario: WrittenScenario): Mistake[] {
  const { seconds, rttMs, rttSteps = [], rttTrace, down, up = {} } = scenario;
  const timed = (keys: KeyPath, changes: { atS: number }[] = []): Mistake[] =>
    changes.flatMap(({ atS }, index) => {
      const outOfOrder = atS <= (changes[index - 1]?.atS ?? -1);
      const advice = outOfOrder ? 'later than the one before it' : `before the scenario ends at ${seconds} s`;
      return outOfOrder || atS >= seconds ? mistake([...keys, index, 'atS'], `must be ${advice}, not ${atS}.`) : [];
    });
  const offset = (traced: unknown): Rule[] => [['traceOffsetS', !traced && 'has no trace to move into. Remove it.']];
  const besideTrace = rttTrace !== undefined && 'cannot stand beside rttTrace. Keep one of them.';
  return [
    ...(rttMs === undefined && rttTrace === undefined ? [mistake(['rttMs'], 'is missing. Give it, or rttTrace.')] : []),
    ...broken(
      [
        ['rttMs', besideTrace],
        ['rttSteps', besideTrace],
      ],
      scenario,
      [],
    ),
    ...broken(offset(down.trace ?? rttTrace), down, ['down']),
    ...broken(offset(up.trace ?? (up.mbps === undefined && down.trace)), up, ['up']),
    ...timed(['rttSteps'], rttSteps),
    ...timed(['down', 'outages'], down.outages),
    ...timed(['up', 'outages'], up.outages),
  ];
}

function scenarioMistakes(entry: unknown): Mistake[] {
  if (!isMapping(entry)) return [{ keys: [], message: 'it needs the keys name, seconds, rttMs, down and flows.' }];
  const mistakes = mistakesAgainst(scenarioSchema, entry, [], keyAdvice);
  if (mistakes.length > 0) return mistakes;
  const scenario = scenarioSchema.parse(entry);
  const { down, up = {}, flows } = scenario;
  return [
    ...alternatives
      .filter((keys) => keys.every((key) => down[key] === undefined))
      .map((keys) => mistake(['down'], `needs ${keys.join(' or ')}.`)),
    ...broken(linkRules(down), down, ['down']),
    ...broken(linkRules(up), up, ['up']),
    ...pathMistakes(scenario),
    ...flows.flatMap(({ workload, mbps }, index) =>
      workload === 'constant' && mbps === undefined
        ? mistake(['flows', index], 'needs mbps, the rate of its traffic.')
        : [],
    ),
    ...flows.flatMap((flow, index) => broken(flowRules(flow, scenario), flow, ['flows', index])),
  ];
}

/** Places a mistake of one scenario in its list, and says which scenario it is. Flows are counted as in the tables. */
export function inScenario(entry: unknown, index: number, { keys, message }: Mistake): Mistake {
  const name = isMapping(entry) && typeof entry.name === 'string' && entry.name ? quoted(entry.name) : index + 1;
  const flow = `flow ${Number(keys[1]) + 1}`;
  const path = `flows[${String(keys[1])}]`;
  const counted = message.startsWith(`${path}.`)
    ? message.replace(`${path}.`, `${flow}'s `)
    : message.replace(path, flow);
  return { keys: [index, ...keys], message: `in scenario ${name}, ${counted}` };
}

/** Everything that keeps this input from being a list of scenarios, each with its place and its fix. */
export function findMistakes(input: unknown): Mistake[] {
  const whole = (message: string): Mistake[] => [{ keys: [], message }];
  if (!Array.isArray(input)) {
    return whole('this must be a list of scenarios, even if there is only one. In YAML, start each with "- name:".');
  }
  if (input.length === 0) return whole('the list of scenarios is empty. Add at least one.');
  if (input.length > maxScenarios) {
    return whole(`there are ${input.length} scenarios, and the limit is ${maxScenarios}. Split the list.`);
  }
  const names = input.map((entry: unknown) => (isMapping(entry) ? entry.name : undefined));
  return input.flatMap((entry: unknown, index) => {
    const repeated = typeof names[index] === 'string' && names.indexOf(names[index]) < index;
    return [
      ...(repeated ? [mistake(['name'], 'is that of an earlier scenario too. Give each its own.')] : []),
      ...scenarioMistakes(entry),
    ].map((found) => inScenario(entry, index, found));
  });
}
