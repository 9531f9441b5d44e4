import { type Breach, describeLimit, limitsOf, rulingOut } from '../../campaign/requirements.ts';
import type { ScenarioComparison } from '../../evaluation/compare/comparison.ts';
import { largestHarm } from '../../evaluation/compare/glance.ts';
import { judgedMetrics } from '../../evaluation/compare/margins.ts';
import { judgeLimit, type LimitCase, limitBreaches } from '../../evaluation/limits.ts';
import { signed } from '../../statistics/signed.ts';
import type { Database } from '../../store/tables.ts';
import { breachLines } from '../feedback/required.ts';
import { breachesAt, type Gate } from '../requirements/gates.ts';
import { promiseOf } from '../requirements/ranking.ts';
import type { Comparison, Side } from './comparison.ts';

/** In margins. */
const nearHarm = 0.7;

/** How a version and its parent stand to the requirements, by a call's own few runs. */
export class Standing {
  constructor(
    private readonly comparison: Comparison,
    private readonly gates: Gate[],
    private readonly glances: Record<'version' | 'parent', ScenarioComparison[]>,
  ) {}

  /** The gain over the parent, less the price of the breaches that it adds. */
  gain(): number {
    const promise = (side: 'version' | 'parent'): number =>
      promiseOf({ utility: this.comparison.objective(side), breaches: this.breachesOf(side) });
    return promise('version') - promise('parent');
  }

  /** Calls know a gate by a number that follows those of the sample. */
  numberOf({ name }: Pick<Gate, 'name'>): number {
    return this.comparison.sample.conditions.length + this.gates.findIndex((gate) => gate.name === name) + 1;
  }

  /** The number of the gate that it fails worst, if it fails any. */
  worstGate(): number | undefined {
    const [worst] = rulingOut(breachesAt(this.gates, this.glances.version));
    return worst && this.numberOf(worst);
  }

  /** The run of that gate which is most like the mean of its worst figure. */
  typicalRun({ name }: Gate): number {
    return this.glances.version.find((each) => each.name === name)?.metrics[0]?.typicalRun ?? 0;
  }

  describeNumbers(): string {
    if (this.gates.length === 0) return '';
    return `The required scenarios' numbers: ${this.gates.map((gate) => `${gate.name} ${this.numberOf(gate)}`).join(', ')}`;
  }

  async describe(db: Database): Promise<string> {
    const [own, parents] = [this.breachesOf('version'), this.breachesOf('parent')];
    const isBroken = (name: string): boolean => own.some((breach) => breach.name === name);
    const numbered = (gate: Pick<Gate, 'name'>): string => `${gate.name} (condition ${this.numberOf(gate)})`;
    const met = limitsOf(this.comparison.campaign.config).flatMap((limit) => {
      const judged = judgeLimit(limit, this.casesOf('version'));
      return judged && !judged.breach ? `- Met: ${describeLimit(limit)}. ${judged.finding}` : [];
    });
    const near = this.glances.version.flatMap((each) => {
      const worst = each.metrics.find(({ harm }) => harm === largestHarm(each) && harm > nearHarm);
      return worst && !isBroken(each.name) ? `${numbered(each)}, ${judgedMetrics[worst.metric].label}` : [];
    });
    const mended = rulingOut(parents).flatMap(({ name }) => (isBroken(name) ? [] : name));
    return [
      `Requirements: it breaks ${rulingOut(own).length}, and the parent ${rulingOut(parents).length}. Only a version that ` +
        `breaks none can win. With a price on each breach, its gain over the parent is ${signed(this.gain())}.`,
      ...(await breachLines(db, this.gates, own, numbered)),
      ...(near.length > 0 ? [`- Close to a margin: ${near.join('; ')}.`] : []),
      ...(mended.length > 0 ? [`- Mended: ${mended.join('; ')}.`] : []),
      ...met,
    ].join('\n');
  }

  private casesOf(side: Side): LimitCase[] {
    return this.comparison.rows.map((row, index) => ({
      index,
      condition: row.condition,
      own: row[side],
      stock: row.stock,
    }));
  }

  private breachesOf(side: 'version' | 'parent'): Breach[] {
    const ofLimits = limitBreaches(limitsOf(this.comparison.campaign.config), this.casesOf(side));
    return [...ofLimits, ...breachesAt(this.gates, this.glances[side])].sort((a, b) => b.size - a.size);
  }
}
