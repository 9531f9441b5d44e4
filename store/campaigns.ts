import type { BudgetState, CampaignState, ProgressLabel, Score, Tuned, Verification } from '../campaign/progress.ts';
import type { Controls, Setup } from '../campaign/setup.ts';
import type { Source } from '../campaign/source.ts';
import { UserError } from '../campaign/user-error.ts';
import { fromJson, withJson } from './rows.ts';
import type { Database } from './tables.ts';

/** `best` is null if no setting ran without fault. */
export interface Tuning {
  best: Tuned | null;
}

export interface Campaign extends Setup {
  name: string;
  state: CampaignState;
  reason: string | null;
  round: number;
  progress: ProgressLabel;
  budgetState: BudgetState;
  /** When the newest workflow to record a state began, by the Temporal server's clock. */
  workflowStartMs: number;
  controls: Controls | null;
  /** Indexes of the conditions on which stock delivers nothing; null until stock has been measured. */
  setAside: number[] | null;
  /** In the order of their slots; null until they are measured. */
  pilots: string[] | null;
  tuning: Tuning | null;
  cubic: Score | null;
  repaired: Score | null;
  verification: Verification | null;
}

async function findAsStored(db: Database, name: string): Promise<Campaign | undefined> {
  const row = await db
    .selectFrom('campaigns')
    .select(['name', 'state', 'reason', 'round', 'progress', 'budgetState', 'workflowStartMs'])
    .select(['setup', 'controls', 'setAside', 'pilots', 'tuning', 'cubic', 'repaired', 'verification'])
    .where('name', '=', name)
    .executeTakeFirst();
  if (!row) return undefined;
  const { setup, ...rest } = row;
  return {
    ...rest,
    ...(JSON.parse(setup) as Setup),
    controls: fromJson(row.controls),
    setAside: fromJson(row.setAside),
    pilots: fromJson(row.pilots),
    tuning: fromJson(row.tuning),
    cubic: fromJson(row.cubic),
    repaired: fromJson(row.repaired),
    verification: fromJson(row.verification),
  };
}

/** Without the keys that were added since it began. `status` reads only older ones, and is spared loading the schema. */
export async function getCampaignAsStored(db: Database, name: string): Promise<Campaign> {
  const campaign = await findAsStored(db, name);
  if (campaign) return campaign;
  const names = await campaignNames(db);
  const known =
    names.length > 0 ? `The store has: ${names.join(', ')}.` : 'The store has none: `ccforge run` starts one.';
  throw new UserError(`There is no campaign named ${name}. ${known}`);
}

async function upToDate(stored: Campaign): Promise<Campaign> {
  const { withDefaults } = await import('../campaign/schema.ts');
  return { ...stored, config: withDefaults(stored.config) };
}

export async function findCampaign(db: Database, name: string): Promise<Campaign | undefined> {
  const stored = await findAsStored(db, name);
  return stored && upToDate(stored);
}

export async function getCampaign(db: Database, name: string): Promise<Campaign> {
  return upToDate(await getCampaignAsStored(db, name));
}

/** The oldest first. */
export function campaignStates(db: Database): Promise<Pick<Campaign, 'name' | 'state'>[]> {
  return db.selectFrom('campaigns').select(['name', 'state']).orderBy('createdMs').execute();
}

export async function campaignNames(db: Database): Promise<string[]> {
  return (await campaignStates(db)).map(({ name }) => name);
}

export function controlsOf({ name, controls }: Campaign): Controls {
  if (!controls) throw new UserError(`The campaign ${name} has not built its controls yet.`);
  return controls;
}

export async function stockOf(db: Database, name: string): Promise<Source> {
  const row = await db.selectFrom('campaigns').select('stock').where('name', '=', name).executeTakeFirstOrThrow();
  if (row.stock === null) throw new UserError(`The campaign ${name} has not built its controls yet.`);
  return JSON.parse(row.stock) as Source;
}

export type CampaignChange = Partial<
  Omit<Campaign, keyof Setup | 'name'> & { setup: Setup; stock: Source; verifySpentMs: number }
>;

const jsonColumns = [
  'setup',
  'controls',
  'stock',
  'setAside',
  'pilots',
  'tuning',
  'cubic',
  'repaired',
  'verification',
] as const;

export async function updateCampaign(db: Database, name: string, change: CampaignChange): Promise<void> {
  await db.updateTable('campaigns').set(withJson(change, jsonColumns)).where('name', '=', name).execute();
}

/** Runs `decide` in a transaction, on the campaign as it is now. Nothing else can change its row meanwhile. */
export function withLockedCampaign<Result>(
  db: Database,
  name: string,
  decide: (change: Database, campaign: Campaign) => Promise<Result>,
): Promise<Result> {
  return db.transaction().execute(async (change) => {
    await change.updateTable('campaigns').set({ name }).where('name', '=', name).execute();
    return decide(change, await getCampaign(change, name));
  });
}

/** Ends the buying of replies, unless the budget has been raised since `seen` was read. */
export function markBudgetSpent(db: Database, seen: Campaign): Promise<void> {
  return withLockedCampaign(db, seen.name, async (change, { name, config, budgetState }) => {
    const raised = (config.budget.usd ?? Infinity) > (seen.config.budget.usd ?? Infinity);
    if (!raised && budgetState === 'open') await updateCampaign(change, name, { budgetState: 'spent' });
  });
}

/** Sets it running, and gives its stopped proposers another try. */
export async function reviveCampaign(db: Database, name: string): Promise<void> {
  await db.updateTable('proposers').set({ stopped: null }).where('campaign', '=', name).execute();
  await updateCampaign(db, name, { state: 'running', reason: null, workflowStartMs: 0 });
}

// Ticks come every second or so; a longer gap is time in which nothing ran.
const maxTickGapMs = 10_000;

/** Counts wall-clock time during which any host verifies, and returns the total. */
export async function tickVerifyClock(db: Database, name: string, nowMs: number): Promise<number> {
  const row = await db
    .updateTable('campaigns')
    .set((eb) => {
      const gapMs = eb(eb.val(nowMs), '-', eb.ref('verifyTickMs'));
      const running = eb.between('verifyTickMs', nowMs - maxTickGapMs, nowMs);
      const spentMs = eb
        .case()
        .when(running)
        .then(eb('verifySpentMs', '+', gapMs))
        .else(eb.ref('verifySpentMs'))
        .end();
      return { verifySpentMs: spentMs, verifyTickMs: nowMs };
    })
    .where('name', '=', name)
    .returning('verifySpentMs')
    .executeTakeFirstOrThrow();
  return row.verifySpentMs;
}

export async function verifySpentMs(db: Database, name: string): Promise<number> {
  const row = await db
    .selectFrom('campaigns')
    .select('verifySpentMs')
    .where('name', '=', name)
    .executeTakeFirstOrThrow();
  return row.verifySpentMs;
}
