import type { Find } from '../../campaign/requirements.ts';
import type { WrittenScenario } from '../../scenarios/file/schema.ts';
import { getCampaign } from '../../store/campaigns.ts';
import { keptFindsOf } from '../../store/finds.ts';
import type { Database } from '../../store/tables.ts';
import { CounterexampleFile } from '../challenge/counterexample-file.ts';

/** Those that joined the campaign's requirements, then those that its verification found, each scenario once. */
export async function campaignFinds(db: Database, name: string): Promise<Find[]> {
  const campaign = await getCampaign(db, name);
  const ofFinalists = (campaign.verification?.finalists ?? []).flatMap(({ challenge }, place) =>
    (challenge?.finds ?? []).map((find) => ({ ...find, name: `finalist-${place + 1}-${find.name}` })),
  );
  const all = [...(await keptFindsOf(db, campaign)), ...ofFinalists];
  const keys = all.map(({ scenario }) => JSON.stringify(scenario));
  return all.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

/** Writes a scenario file that `compare --scenarios` reads. */
export function writeFinds(path: string, campaign: string, finds: Find[]): void {
  const entries = finds.map(({ name, candidate, findings, written, traces }) => ({
    ...{ name, scenario: written as WrittenScenario, traces },
    remarks: [`Found for ${candidate}.`, ...findings],
  }));
  const heading = `Scenarios in which a candidate of the campaign ${campaign} did worse than stock.`;
  new CounterexampleFile(path).write([heading], entries);
}
