import { type DomainWeights, isAimedAt, meanOver, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { scoreOn } from '../../evaluation/objective.ts';
import { minClusters, pairedInterval, type PairedInterval } from '../../statistics/interval.ts';
import { withTail } from '../../statistics/tail.ts';
import type { Campaign } from '../../store/campaigns.ts';
import type { Sample } from './sample.ts';

export type Side = 'version' | 'parent' | 'stock';

/** One condition of the sample on one seed, with the outcome of each side. */
export interface Row extends Record<Side, Outcome> {
  condition: Condition;
}

/** A version beside its parent and stock, on all of a sample or on a part of it. */
export class Comparison {
  constructor(
    readonly campaign: Campaign,
    readonly sample: Sample,
    readonly rows: Row[],
    /** A part has no tail of its own. */
    private readonly tailWeight = campaign.config.utility.tailWeight,
  ) {}

  where(keeps: (condition: Condition) => boolean): Comparison {
    const rows = this.rows.filter(({ condition }) => keeps(condition));
    return new Comparison(this.campaign, this.sample, rows, 0);
  }

  mean(valueOf: (row: Row) => number | null): number | null {
    return meanOver(this.domainWeights, this.conditions, this.rows.map(valueOf));
  }

  objective(side: Side): number {
    return meanOver(this.domainWeights, this.conditions, this.scoresOf(side)) ?? 0;
  }

  gain(): number {
    return this.objective('version') - this.objective('parent');
  }

  /** With too few recordings, an interval can say only how much the runs differ. */
  spansRecordings(): boolean {
    return new Set(this.rows.map(({ condition }) => `${condition.domain}/${condition.recording}`)).size >= minClusters;
  }

  gainInterval(): PairedInterval {
    const byRecording = this.spansRecordings();
    const weights = weightsOf(this.domainWeights, this.conditions);
    const [version, parent] = [this.scoresOf('version'), this.scoresOf('parent')];
    const differences = this.rows.map((row, index) => ({
      cluster: byRecording ? `${row.condition.domain}/${row.condition.recording}` : String(index),
      value: version[index]! - parent[index]!,
      weight: weights[index],
    }));
    return pairedInterval(
      differences.filter(({ weight }) => weight !== 0),
      { comparisons: 1, seed: this.campaign.config.seed },
    );
  }

  /** Each condition by itself, from where the version loses most. Among equals, an idle link has most to gain. */
  worstFirst(): { condition: Condition; own: Comparison }[] {
    const linkUse = (own: Comparison): number => own.mean(({ version }) => version.linkUse) ?? 0;
    return this.sample.conditions
      .filter(({ domain }) => isAimedAt(this.campaign.config, domain))
      .map((condition) => ({ condition, own: this.where((each) => each === condition) }))
      .sort((a, b) => a.own.gain() - b.own.gain() || linkUse(a.own) - linkUse(b.own));
  }

  private get conditions(): Condition[] {
    return this.rows.map(({ condition }) => condition);
  }

  /** A part that only a limit reads still has its means. */
  private get domainWeights(): DomainWeights {
    const { domainWeights } = this.sample;
    return this.conditions.some(({ domain }) => domainWeights[domain]) ? domainWeights : undefined;
  }

  private scoresOf(side: Side): number[] {
    const scores = this.rows.map(
      (row) => scoreOn(row.condition, row[side], row.stock, this.campaign.config.utility) ?? 0,
    );
    return withTail<never>(scores, weightsOf(this.domainWeights, this.conditions), this.tailWeight);
  }
}
