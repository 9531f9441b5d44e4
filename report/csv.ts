import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { getCampaign } from '../store/campaigns.ts';
import type { Database } from '../store/tables.ts';
import { candidatePages } from './csv/candidates.ts';
import { conditionPages, matrixPages } from './csv/matrix.ts';
import { measurementPages } from './csv/measurements.ts';
import { writeTable } from './csv/table.ts';

const files = {
  'candidates.csv': candidatePages,
  'measurements.csv': measurementPages,
  'matrix.csv': matrixPages,
  'conditions.csv': conditionPages,
};

/** Writes what the store has of a campaign, finished or not, and returns the files' paths. */
export async function writeCsv(db: Database, name: string, folder: string): Promise<string[]> {
  const campaign = await getCampaign(db, name);
  await mkdir(folder, { recursive: true });
  const paths: string[] = [];
  for (const [file, pagesOf] of Object.entries(files)) {
    const path = join(folder, file);
    await writeTable(path, pagesOf(db, campaign));
    paths.push(path);
  }
  return paths;
}
