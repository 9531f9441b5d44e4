import { hasRequirements } from '../campaign/requirements.ts';
import { UserError } from '../campaign/user-error.ts';
import { getCampaign, stockOf } from '../store/campaigns.ts';
import { type Candidate, candidatesStartingWith } from '../store/candidates.ts';
import { featuredOf } from '../store/featured.ts';
import { storedSettings } from '../store/settings.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { toPatch } from './patch/diff.ts';
import { sourceHash } from './patch/hash.ts';
import { repairedSource } from './repaired/source.ts';
import { idOf } from './sources.ts';

/** By the start of its id; without one, the best. */
export async function findCandidate(db: Database, name: string, id: string | undefined): Promise<Candidate> {
  const status = await campaignStatus(db, name);
  const wanted = id?.toLowerCase().slice(0, 16) ?? status.best?.id;
  const [nearest] = status.ranking;
  if (wanted === undefined && nearest) {
    throw new UserError(
      `No candidate of the campaign ${name} meets its requirements, so it has no best. The nearest is ${nearest.id}. ` +
        `Give that id to take it all the same, as in \`ccforge export ${name} ${nearest.id}\`.`,
    );
  }
  if (wanted === undefined)
    throw new UserError(`The campaign ${name} has no best candidate yet: one is known after its first round.`);
  const [found, other] = /^[\da-f]+$/.test(wanted) ? await candidatesStartingWith(db, name, wanted) : [];
  if (!found)
    throw new UserError(`The campaign ${name} has no candidate ${id}. \`ccforge status ${name}\` lists the best ones.`);
  if (other) throw new UserError(`More than one candidate's id starts with ${id}. Give more of it.`);
  return found;
}

/** Which one to export: a candidate's id, `tuned` or `repaired`, or the best for a domain; with neither, the best. */
export interface Choice {
  id?: string;
  domain?: string;
}

async function findTuned(
  db: Database,
  name: string,
): Promise<Pick<Candidate, 'id' | 'patch' | 'failure' | 'breaches'>> {
  const id = (await getCampaign(db, name)).tuning?.best?.id;
  const found = (await storedSettings(db, name)).find((setting) => setting.id === id);
  if (found) return { ...found, failure: null, breaches: null };
  throw new UserError(`The campaign ${name} has no tuned baseline: controls.tuned gives one after the first round.`);
}

async function findRepaired(db: Database, name: string): ReturnType<typeof findTuned> {
  const { target } = (await getCampaign(db, name)).config;
  if (target !== 'bbr') throw new UserError(`repaired is a patch to BBR, and the campaign ${name} rewrites ${target}.`);
  const stock = await stockOf(db, name);
  const source = await repairedSource(stock);
  return { id: idOf(sourceHash(source)), patch: toPatch(stock, source), failure: null, breaches: null };
}

async function findSpecialist(db: Database, name: string, domain: string): Promise<Candidate> {
  const campaign = await getCampaign(db, name);
  const { domains } = await featuredOf(db, campaign);
  const found = domains.find((each) => each.domain === domain);
  const known = domains.map((each) => each.domain).join(', ');
  if (!found) throw new UserError(`The campaign ${name} has no domain ${domain}. It has: ${known}.`);
  const lack = hasRequirements(campaign.config) ? 'that meets its requirements' : 'yet';
  if (!found.best) throw new UserError(`The campaign ${name} has no best candidate for ${domain} ${lack}.`);
  return findCandidate(db, name, found.best.id);
}

export function findChosen(db: Database, name: string, { id, domain }: Choice): ReturnType<typeof findTuned> {
  if (domain === undefined && id === 'repaired') return findRepaired(db, name);
  if (domain === undefined) return id === 'tuned' ? findTuned(db, name) : findCandidate(db, name, id);
  if (id !== undefined) throw new UserError('Give either an id or --domain, not both.');
  return findSpecialist(db, name, domain);
}
