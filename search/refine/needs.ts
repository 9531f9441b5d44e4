import { strippingConditionsEach } from '../../campaign/plan-checks.ts';
import { hasRequirements, rulingOut } from '../../campaign/requirements.ts';
import type { Campaign } from '../../store/campaigns.ts';
import type { Database } from '../../store/tables.ts';
import { broadChecks, checkQuickly } from '../requirements/checks.ts';

/**
 * For each shorter form, a requirement that it looks to break and the whole patch does not, if there is one.
 * Undefined while that is being measured.
 */
export async function brokenWithout(
  db: Database,
  campaign: Campaign,
  whole: string,
  forms: string[],
): Promise<Map<string, string> | undefined> {
  if (!hasRequirements(campaign.config) || forms.length === 0) return new Map();
  const checked = await checkQuickly(db, campaign, await broadChecks(db, campaign, strippingConditionsEach), [
    whole,
    ...forms,
  ]);
  if (!checked) return undefined;
  const brokenBy = (id: string): string[] => rulingOut(checked.get(id)!).map(({ name }) => name);
  return new Map(
    forms.flatMap((id) => {
      const name = brokenBy(id).find((each) => !brokenBy(whole).includes(each));
      return name === undefined ? [] : [[id, name]];
    }),
  );
}
