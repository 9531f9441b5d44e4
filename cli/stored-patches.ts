import { UserError } from '../campaign/user-error.ts';
import { findChosen } from '../candidates/choose.ts';
import type { Patch } from '../evaluation/patch-outcomes.ts';
import { campaignNames } from '../store/campaigns.ts';
import { candidatesStartingWith } from '../store/candidates.ts';
import { storeExists } from '../store/open.ts';
import type { Database } from '../store/tables.ts';
import { withStore } from './with-store.ts';

async function tunedPatch(db: Database, campaign: string | undefined): Promise<Patch> {
  if (campaign === undefined)
    throw new UserError('There is no file named tuned. For a tuned baseline, add --campaign.');
  const { patch } = await findChosen(db, campaign, { id: 'tuned' });
  return patch === '' ? 'stock' : { name: 'tuned', text: patch };
}

async function candidatePatch(db: Database, start: string): Promise<Patch | undefined> {
  const patches = new Map<string, string>();
  for (const campaign of await campaignNames(db)) {
    // An id is the start of the hash that `check` prints.
    const found = await candidatesStartingWith(db, campaign, start.toLowerCase().slice(0, 16));
    for (const { id, patch } of found) patches.set(id, patch);
  }
  if (patches.size > 1) throw new UserError(`More than one candidate's id starts with ${start}. Give more of it.`);
  return [...patches].map(([name, text]) => ({ name, text }))[0];
}

/** A candidate of any campaign by the start of its id, or `tuned` for the tuned baseline of `campaign`. */
export async function storedPatch(id: string, campaign: string | undefined): Promise<Patch> {
  const found =
    storeExists() &&
    (await withStore(({ db }) => (id === 'tuned' ? tunedPatch(db, campaign) : candidatePatch(db, id)), 'read'));
  if (found) return found;
  throw new UserError(`${id} is neither a file nor a stored candidate. \`ccforge status\` lists the best candidates.`);
}
