import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { CampaignStatus } from '../campaign/progress.ts';
import type { Notify } from '../emulator/toolchain/cache.ts';
import { getCampaign } from '../store/campaigns.ts';
import { featuredOf } from '../store/featured.ts';
import { placingsOf } from '../store/placings.ts';
import { campaignStatus } from '../store/status.ts';
import type { Database } from '../store/tables.ts';
import { replyTallies } from '../store/tallies.ts';
import { breakdownOf } from './breakdown/breakdown.ts';
import { evidenceOf } from './evidence.ts';
import { reportFolder } from './folder.ts';
import { page } from './page/page.ts';
import type { Section } from './page/parts.ts';
import { rulingOn } from './scrutiny.ts';
import { breakdownSection } from './sections/breakdown.ts';
import { domainsSection } from './sections/domains.ts';
import { failuresSection } from './sections/failures.ts';
import { finalistsSection } from './sections/finalists.ts';
import { overTimeSection } from './sections/over-time.ts';
import { patchSection } from './sections/patch.ts';
import { proposersSection } from './sections/proposers.ts';
import { rankingSection } from './sections/ranking.ts';
import { requirementsSection } from './sections/requirements.ts';
import { rerunSection } from './sections/rerun.ts';
import { roundsSection } from './sections/rounds.ts';
import { screeningSection } from './sections/screening.ts';
import { verdict } from './sections/verdict.ts';
import type { Study } from './study.ts';

/** In the page's order. A section with nothing to show gives null. */
const sections = [
  requirementsSection,
  breakdownSection,
  overTimeSection,
  patchSection,
  finalistsSection,
  proposersSection,
  roundsSection,
  domainsSection,
  screeningSection,
  rankingSection,
  failuresSection,
  rerunSection,
];

async function studyOf(db: Database, name: string, notify: Notify): Promise<Study> {
  const status = await campaignStatus(db, name);
  const campaign = await getCampaign(db, name);
  const evidence = await evidenceOf(db, campaign, status);
  const placings = await placingsOf(db, name);
  const judged = placings.filter(({ breaches }) => breaches);
  return {
    ...{ db, notify, campaign, status, evidence, placings },
    featured: await featuredOf(db, campaign),
    rulings: new Map(judged.map((placing) => [placing.id, rulingOn(placing, status.verification)!])),
    tallies: await replyTallies(db, name),
    breakdown: evidence && breakdownOf(evidence),
  };
}

/** The regressions in the verdict's own measurements, as the report opens with them. */
export async function verdictRegressions(db: Database, status: CampaignStatus): Promise<string[]> {
  const evidence = await evidenceOf(db, await getCampaign(db, status.name), status);
  return evidence
    ? breakdownOf(evidence).harms.flatMap(({ isRegression, detail }) => (isRegression ? detail : []))
    : [];
}

/** Writes what the store has of a campaign, finished or not, as one HTML file, and returns its path. */
export async function writeReport(
  db: Database,
  name: string,
  notify: Notify = console.error,
  path = join(reportFolder(), `${name}.html`),
): Promise<string> {
  const study = await studyOf(db, name, notify);
  await mkdir(dirname(path), { recursive: true });
  const written: Section[] = [];
  for (const sectionOf of sections) {
    const section = await sectionOf(study);
    if (section) written.push(section);
  }
  await writeFile(path, page(`${name}: ccforge report`, verdict(study), written));
  return path;
}
