import { dirname } from 'node:path';
import { defaults } from '../../campaign/defaults.ts';
import type { Condition, Schedule } from '../../campaign/measurement.ts';
import { readYaml } from '../../campaign/read-yaml.ts';
import type { Terms } from '../../campaign/readings.ts';
import type { KeyPath } from '../../campaign/schema-mistakes.ts';
import type { CampaignConfig, ScenarioEntry, TraceSet } from '../../campaign/schema.ts';
import { UserError } from '../../campaign/user-error.ts';
import { terms as charges } from '../../campaign/aims.ts';
import { seededRandom, shuffled } from '../../statistics/random.ts';
import { advisingKeys } from '../../traces/key-advice.ts';
import { type LoadedTrace, loadTraceSet } from '../../traces/load.ts';
import type { Warn } from '../../traces/trace-file.ts';
import { Rates } from '../file/rates.ts';
import { toScenarios } from '../file/read.ts';
import { scenarioSchema } from '../file/schema.ts';
import { type NamedScenario, tracesOf } from '../scenario.ts';
import { crossed, type Crossing, crossingsOf, describeCrossing, playing } from './crossing.ts';
import { neighbourOf } from './neighbour.ts';

type Entry = ScenarioEntry & { domain: string };

interface Templates {
  list: unknown;
  folder: string;
  placeOf(keys: KeyPath): string;
}

/** A template with one crossing's values. */
interface Made {
  written: unknown;
  condition: Condition;
  trace?: LoadedTrace;
}

const maxConditions = 5000;
/** With fewer, an interval is too wide to confirm even a large gain. */
const leastNeighbours = 8;

const crossingAdvice = 'Or cross the scenario: give mbps or traces, and queues, beside the key template or file.';

function templatesOf(entry: Entry, index: number): Templates {
  if ('template' in entry) {
    return {
      list: [{ name: entry.domain, ...entry.template }],
      folder: '.',
      placeOf: () => `scenarios[${index}].template: `,
    };
  }
  const { value, lineOf } = readYaml(entry.file, 'scenario file');
  return { list: value, folder: dirname(entry.file), placeOf: (keys) => `${entry.file}, line ${lineOf(keys)}: ` };
}

/** The weights of `utility` that are for loss, queue delay and harm to Cubic hold for scenarios too. */
function termsOf({ terms }: Entry, { utility }: CampaignConfig): Terms {
  const charged = charges.map(({ name, weightKey }) => [name, utility[weightKey]]);
  const all: Terms = terms ?? { ...Object.fromEntries(charged), ...(utility.terms ?? defaults.terms) };
  return Object.fromEntries(Object.entries(all).filter(([, weight]) => weight > 0));
}

/** One entry of a campaign's `scenarios`, read and crossed. */
export class ScenarioDomain {
  readonly domain: string;
  /** Those that it is crossed with. */
  readonly traces: LoadedTrace[];
  private readonly templates: Templates;
  private readonly rates: Rates;
  private readonly made: Made[];
  private readonly warn: Warn;

  constructor(
    private readonly config: CampaignConfig,
    private readonly entry: Entry,
    private readonly index: number,
    warn: Warn,
  ) {
    const given = new Set<string>();
    // Each crossing would repeat its template's warnings.
    this.warn = (message) => void (given.has(message) || (given.add(message), warn(message)));
    this.domain = entry.domain;
    const set = entry.traces && ({ ...entry.traces, domain: entry.domain } as TraceSet);
    this.traces = set ? advisingKeys(warn, (warnInKeys) => loadTraceSet(set, config.seed, warnInKeys)) : [];
    this.templates = templatesOf(entry, index);
    this.rates = new Rates(this.warn);
    const crossings = crossingsOf(entry, this.traces);
    const count = crossings.length * [this.templates.list].flat().length;
    if (count > maxConditions) {
      throw new UserError(
        `scenarios[${index}] gives ${count} scenarios, and the limit is ${maxConditions}. Cross it with fewer values.`,
      );
    }
    this.made = crossings.flatMap((crossing) => this.make(crossing));
  }

  /** Those on the traces that `keeps`, and those on none if it keeps undefined. */
  conditions(keeps: (trace: LoadedTrace | undefined) => boolean): Condition[] {
    return this.made.filter(({ trace }) => keeps(trace)).map(({ condition }) => condition);
  }

  /**
   * Each listed scenario is one that the user cares about, so none is kept from the search. Where there are no traces
   * to hold out, these make up that `share` of the whole instead.
   */
  neighbours(share: number): Condition[] {
    if (share === 0 || this.traces.length > 0) return [];
    const random = seededRandom(this.config.seed, 'neighbours', this.domain, this.index);
    const order = shuffled(this.made, random);
    const length = Math.max(leastNeighbours, Math.round((order.length * share) / (1 - share)));
    // Mahimahi delays each way by whole milliseconds.
    const rttStepMs = this.config.verify.backend === 'mahimahi' ? 2 : 1;
    return Array.from({ length }, (_, place) => {
      const { written, condition } = order[place % order.length]!;
      const near = neighbourOf(scenarioSchema.parse(written), condition.searched!.scenario, random, rttStepMs);
      const [named] = this.resolve(
        [near],
        'That is in a held-out neighbour, whose rate, RTT and queue differ by up to a third.',
      );
      const trace = `${named!.name}-near-${place + 1}`;
      return this.conditionOf(named!, { trace, recording: `${this.domain}/${this.index}/${trace}` });
    });
  }

  schedulesOf(conditions: Condition[]): [string, Schedule][] {
    const used = new Set(conditions.flatMap(({ searched }) => (searched ? tracesOf(searched.scenario) : [])));
    return [...this.rates.schedules].filter(([hash]) => used.has(hash));
  }

  /** `origin` ends a refusal of a rate, an RTT or a queue, which the template itself may not have. */
  private resolve(list: unknown, origin?: string): NamedScenario[] {
    const { folder, placeOf } = this.templates;
    try {
      return toScenarios(list, folder, this.warn, placeOf, this.rates).scenarios;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (/unknown key "(mbps|queues|traces)"|down needs/.test(error.message))
        throw new UserError(`${error.message}\n${crossingAdvice}`);
      const mayBeCrossed = /\.(mbps|queue|trace|scale)|rttMs/.test(error.message);
      throw mayBeCrossed && origin ? new UserError(`${error.message}\n${origin}`) : error;
    }
  }

  private make(crossing: Crossing): Made[] {
    const { list } = this.templates;
    const written = Array.isArray(list) ? list.map((template) => crossed(template, crossing)) : list;
    const { trace, mbps, rttMs, queueBdp } = crossing;
    const values = describeCrossing(crossing);
    return this.resolve(written, values && `That is where scenarios[${this.index}] crosses it with ${values}.`).map(
      (named, place) => {
        const name = [named.name, trace?.name ?? (mbps ? `${mbps}mbps` : [])].flat().join('-');
        const recording = trace?.recording ?? [this.domain, name, rttMs ?? [], queueBdp ?? []].flat().join('/');
        return {
          written: (written as unknown[])[place],
          trace,
          condition: this.conditionOf(named, { trace: name, recording }, trace),
        };
      },
    );
  }

  private conditionOf(
    named: NamedScenario,
    names: Pick<Condition, 'trace' | 'recording'>,
    trace?: LoadedTrace,
  ): Condition {
    const meanMbps = this.rates.meanMbpsOf(named.scenario.down.trace);
    const scenario = trace ? playing(named.scenario, trace) : named.scenario;
    const { rttMs, down } = scenario;
    return {
      ...{ ...names, domain: this.domain, scheduleHash: down.trace, rttMs, queueBytes: down.queueBytes },
      ...(down.randomLoss && { randomLoss: down.randomLoss }),
      searched: { ...named, scenario, meanMbps, runs: this.entry.runs, terms: termsOf(this.entry, this.config) },
    };
  }
}
