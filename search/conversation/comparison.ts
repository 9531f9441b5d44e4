import { meanOver, weightsOf } from '../../campaign/domains.ts';
import type { Condition } from '../../campaign/measurement.ts';
import type { Outcome } from '../../campaign/outcome.ts';
import { objective } from '../../evaluation/objective.ts';
import { minClusters, pairedInterval, type PairedInterval } from '../../statistics/interval.ts';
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
  ) {}

  where(keeps: (condition: Condition) => boolean): Comparison {
    const rows = this.rows.filter(({ condition }) => keeps(condition));
    return new Comparison(this.campaign, this.sample, rows);
  }

  mean(valueOf: (row: Row) => number | null): number | null {
    const conditions = this.rows.map(({ condition }) => condition);
    return meanOver(this.sample.domainWeights, conditions, this.rows.map(valueOf));
  }

  objective(side: Side): number {
    return this.mean((row) => this.objectiveOn(row, side)) ?? 0;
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
    const weights = weightsOf(
      this.sample.domainWeights,
      this.rows.map(({ condition }) => condition),
    );
    const differences = this.rows.map((row, index) => ({
      cluster: byRecording ? `${row.condition.domain}/${row.condition.recording}` : String(index),
      value: this.objectiveOn(row, 'version') - this.objectiveOn(row, 'parent'),
      weight: weights[index],
    }));
    return pairedInterval(differences, { comparisons: 1, seed: this.campaign.config.seed });
  }

  /** Each condition by itself, from where the version loses most. Among equals, an idle link has most to gain. */
  worstFirst(): { condition: Condition; own: Comparison }[] {
    const linkUse = (own: Comparison): number => own.mean(({ version }) => version.linkUse) ?? 0;
    return this.sample.conditions
      .map((condition) => ({ condition, own: this.where((each) => each === condition) }))
      .sort((a, b) => a.own.gain() - b.own.gain() || linkUse(a.own) - linkUse(b.own));
  }

  private objectiveOn(row: Row, side: Side): number {
    return objective(row[side], row.stock, this.campaign.config.utility) ?? 0;
  }
}
