import type { CampaignStatus, Ranked } from '../campaign/progress.ts';
import type { Breach } from '../campaign/requirements.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import type { Campaign } from '../store/campaigns.ts';
import type { Featured } from '../store/featured.ts';
import type { Placing } from '../store/placings.ts';
import type { Database } from '../store/tables.ts';
import type { ReplyTally } from '../store/tallies.ts';
import type { Breakdown } from './breakdown/breakdown.ts';
import type { Evidence } from './evidence.ts';

/** What the sections of a report share. */
export interface Study {
  db: Database;
  notify: Notify;
  campaign: Campaign;
  status: CampaignStatus;
  featured: Featured<Ranked>;
  placings: Placing[];
  /** For each candidate that has been held to the requirements, what rules it out, if anything. */
  rulings: Map<string, Breach[]>;
  tallies: ReplyTally[];
  evidence: Evidence | null;
  /** Null without evidence. */
  breakdown: Breakdown | null;
}
