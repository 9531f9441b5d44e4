import type { RequirementStatus } from '../campaign/progress.ts';
import { hasRequirements, rulingOut } from '../campaign/requirements.ts';
import type { Campaign } from './campaigns.ts';
import { contendersOf } from './candidates.ts';
import { keptFindsOf } from './finds.ts';
import type { Database } from './tables.ts';

export async function requirementStatus(db: Database, campaign: Campaign): Promise<RequirementStatus | null> {
  if (!hasRequirements(campaign.config)) return null;
  const judged = (await contendersOf(db, campaign.name))
    .filter(({ standing, breaches }) => standing !== null && breaches !== null)
    .map(({ id, confirmed, breaches }) => ({ id, utility: confirmed, breaches: rulingOut(breaches) }));
  const [highest] = judged.toSorted((a, b) => b.utility - a.utility);
  const finds = await keptFindsOf(db, campaign);
  return {
    judged: judged.length,
    ruledOut: judged.filter(({ breaches }) => breaches.length > 0).length,
    passedOver: highest?.breaches.length ? highest : null,
    counterexamples: finds.map(({ name, round, candidate, findings }) => ({ name, round, candidate, findings })),
  };
}
