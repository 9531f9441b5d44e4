import type { Condition } from '../campaign/measurement.ts';
import type { ScenarioComparison } from '../evaluation/compare/comparison.ts';
import type { Scope } from '../report/comparison/wording.ts';
import { shellQuoted } from '../campaign/shell-quote.ts';
import type { CompareFlags } from './compare.ts';

const quoted = (word: string): string => (/^[\w./:=%+@,-]+$/.test(word) ? word : shellQuoted(word));
/** A file's name must not be taken for a flag. */
const asOperand = (name: string): string => (name.startsWith('-') ? `./${name}` : name);

/** The words for those of the flags that have a value. */
function wordsOf(flags: Record<string, unknown>): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === true) return flag;
    return value === undefined ? [] : [value].flat().flatMap((each) => [flag, String(each)]);
  });
}

/** A command as a shell must be given it. */
export function commandLine(command: string, operands: string[], flags: Record<string, unknown>): string {
  return ['ccforge', command, ...operands.map(asOperand), ...wordsOf(flags)].map(quoted).join(' ');
}

/**
 * The command that takes a scenario's runs again, on the same seeds. That is `eval`, which can also plot and record
 * them, unless the scenario is a campaign's, was made of a trace, or the fault shows only under the sanitizers.
 */
export function replayCommand(
  names: string[],
  { name, runs, failure }: ScenarioComparison,
  condition: Condition | undefined,
  flags: CompareFlags,
): string {
  const { scenarios, suite = 'standard', campaign, heldOut, traces, seed } = flags;
  const [candidate, baseline] = names as [string, string];
  const common = {
    only: condition?.trace ?? name,
    seed,
    target: flags.target === 'bbr' ? undefined : flags.target,
    backend: flags.backend === 'virtual' ? undefined : flags.backend,
  };
  const { scale, column, unit, timeColumn, timeUnit, rttMs, queueBytes, randomLoss } = flags;
  const onTraces = { traces, scale, column, unit, timeColumn, timeUnit, rttMs, queueBytes, randomLoss };
  const source = campaign ? { campaign, heldOut } : traces ? onTraces : scenarios ? { scenarios } : { suite };
  return campaign || traces || failure?.kind === 'sanitizer'
    ? commandLine('compare', [candidate], { against: asOperand(baseline), ...source, ...common })
    : commandLine('eval', names, { ...source, ...common, runs });
}

/** What this process was asked to judge. */
export function scopeOf({
  campaign,
  traces,
  scenarios,
  suite = 'standard',
  only = [],
  margin = [],
}: CompareFlags): Scope {
  const given = Object.entries({ campaign, traces, 'scenario file': scenarios }).find(([, name]) => name !== undefined);
  return {
    source: given ? [given[0], [given[1]].flat().join(', ')] : ['suite', suite],
    only,
    margins: margin,
    command: ['ccforge', ...process.argv.slice(2)].map(quoted).join(' '),
  };
}
