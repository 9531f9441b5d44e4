import { setImmediate as yieldTurn } from 'node:timers/promises';
import type { SearchPhase } from '../../campaign/work.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { storedSchedules } from '../../store/schedules.ts';
import type { Database } from '../../store/tables.ts';
import type { Baseline } from '../scores.ts';
import { searchBaseline } from '../search-baseline.ts';
import { ratesOf } from './scenario-text.ts';

export const stepMs = 200;

/** The search's conditions, with stock's figures and the link's capacity on each. */
export interface Searched extends Baseline {
  /** By the hash of a trace, its rate in each step of the time that a download sees. */
  ratesMbps: Map<string, number[]>;
}

export async function searchedIn(db: Database, campaign: Campaign, phase: SearchPhase): Promise<Searched> {
  const baseline = await searchBaseline(db, campaign, phase);
  const ratesMbps = new Map<string, number[]>();
  for (const hash of new Set(baseline.conditions.map(({ scheduleHash }) => scheduleHash))) {
    await yieldTurn();
    ratesMbps.set(hash, ratesOf(await storedSchedules(db).get(hash), campaign.config.load.downloadS, stepMs));
  }
  return { ...baseline, ratesMbps };
}
