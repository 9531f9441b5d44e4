import { setImmediate as yieldTurn } from 'node:timers/promises';
import { type Outcome, ran } from '../campaign/outcome.ts';
import { stockReplicates } from '../campaign/setup.ts';
import type { SearchPhase } from '../campaign/work.ts';
import type { Campaign } from '../store/campaigns.ts';
import { type CandidateChange, updateCandidate } from '../store/candidates.ts';
import { inChunks } from '../store/rows.ts';
import type { Database } from '../store/tables.ts';
import { type Scope, wholeScope } from './scope.ts';
import { measuredOn, utilitiesOf, type Baseline, baselineOf } from './scores.ts';

export function searchBaseline(db: Database, campaign: Campaign, scope: Scope | SearchPhase): Promise<Baseline> {
  const measured = typeof scope === 'string' ? wholeScope(campaign, scope) : scope;
  return baselineOf(db, { campaign, ...measured }, stockReplicates);
}

/** Undefined unless the controller ran on all of the baseline's conditions. */
export async function fullyMeasured(db: Database, baseline: Baseline, id: string): Promise<Outcome[] | undefined> {
  // SQLite answers without a turn of the event loop, which heartbeats need.
  await yieldTurn();
  const measured = await measuredOn(db, baseline, id);
  return measured.every((each): each is Outcome => each !== undefined && ran(each)) ? measured : undefined;
}

/** Each controller's utilities on the baseline's conditions; null for one that did not run on all. */
export async function utilityRows(db: Database, baseline: Baseline, ids: string[]): Promise<(number[] | null)[]> {
  const rows: (number[] | null)[] = [];
  for (const id of ids) {
    const measured = await fullyMeasured(db, baseline, id);
    rows.push(measured ? utilitiesOf(baseline, measured).map((value) => value ?? 0) : null);
  }
  return rows;
}

export async function updateCandidates(
  db: Database,
  campaign: string,
  changes: [string, CandidateChange][],
): Promise<void> {
  for (const chunk of inChunks(changes)) {
    await db.transaction().execute(async (change) => {
      for (const [id, scores] of chunk) await updateCandidate(change, campaign, id, scores);
    });
    await yieldTurn();
  }
}

/** Stores what `judge` makes of each candidate that ran on all of the baseline's conditions. */
export async function scoreCandidates(
  db: Database,
  baseline: Baseline,
  ids: string[],
  judge: (measured: Outcome[]) => CandidateChange,
): Promise<void> {
  const changes: [string, CandidateChange][] = [];
  for (const id of ids) {
    const measured = await fullyMeasured(db, baseline, id);
    if (measured) changes.push([id, judge(measured)]);
  }
  await updateCandidates(db, baseline.campaign.name, changes);
}
