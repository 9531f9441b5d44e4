import { isDeepStrictEqual } from 'node:util';
import { refusedChange } from '../../campaign/changes.ts';
import { settingsOf } from '../../campaign/grid.ts';
import type { Controls, Setup } from '../../campaign/setup.ts';
import { UserError } from '../../campaign/user-error.ts';
import { applySetting } from '../../candidates/apply-setting.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import {
  type Campaign,
  type CampaignChange,
  findCampaign,
  updateCampaign,
  withLockedCampaign,
} from '../../store/campaigns.ts';
import { createCampaign, type Inputs } from '../../store/inputs.ts';
import { proposersOf } from '../../store/spending.ts';
import { hasOutdatedIntervals } from '../../store/status-notes.ts';
import type { Database } from '../../store/tables.ts';
import { searchEnd } from '../next-step.ts';
import { requireEmulableCampaign } from './emulable.ts';
import { soundStarts } from './starts.ts';

/** A campaign file that the store would take. Until `store` is called, a refusal leaves no trace of it. */
export interface Admission {
  setup: Setup;
  controls: Controls | null;
  /** It has finished, and the file gives it nothing more to do. */
  finished: boolean;
  /** True if that gave a campaign more to do after its search had ended, so that its workflow must start again. */
  store(): Promise<boolean>;
}

/** What an edited file changes in the stored campaign. Throws if that would spoil its results. */
async function editOf(
  db: Database,
  stored: Campaign,
  setup: Setup,
): Promise<{ change: CampaignChange; reopens: boolean }> {
  const edited = JSON.parse(JSON.stringify(setup)) as Setup;
  const { config } = edited;
  const answerCounts = (await proposersOf(db, config.name)).map(({ answers }) => answers);
  const key = refusedChange(stored, edited, answerCounts, stored.round);
  if (key !== undefined) {
    throw new UserError(
      `${key} has changed since the campaign ${config.name} began, and its results so far would not compare. ` +
        'Put it back, or give the campaign a new name. The budget, more rounds or patience, verify.minutes, the judge, and ' +
        "a model's concurrency, rate, address, key, maxTokens and prices may change.",
    );
  }
  const moreMoney = (config.budget.usd ?? Infinity) > (stored.config.budget.usd ?? Infinity);
  const budgetState = moreMoney ? 'open' : stored.budgetState;
  const finished = stored.state === 'finished';
  const searches = (await searchEnd(db, { ...stored, config, budgetState })) === null;
  const newJudge = config.judge !== undefined && !isDeepStrictEqual(config.judge, stored.config.judge);
  const reopens =
    (searches || newJudge || hasOutdatedIntervals(stored)) && (finished || (await searchEnd(db, stored)) !== null);
  const change: CampaignChange = {
    setup: { ...edited, conditions: stored.conditions, heldOut: stored.heldOut, requiredSuite: stored.requiredSuite },
    budgetState,
    ...(searches && { verification: null }),
    // A finished campaign that has more to do waits to be started, as a cancelled one does.
    ...(finished && reopens && { state: 'paused' }),
  };
  return { change, reopens };
}

/** Checks a new campaign, or the edits to a stored one. */
export async function review(db: Database, inputs: Inputs, notify: Notify): Promise<Admission> {
  const { setup } = inputs;
  const { config } = setup;
  // A name that the controller lacks is worth knowing before any money is spent.
  const [setting] = typeof config.controls.tuned === 'object' ? settingsOf(config) : [];
  if (setting) applySetting(await stockSource(config.target, notify), setting);
  const storeEdit = (): Promise<boolean> =>
    withLockedCampaign(db, config.name, async (transaction, latest) => {
      const { change, reopens } = await editOf(transaction, latest, setup);
      await updateCampaign(transaction, config.name, change);
      return reopens;
    });

  const stored = await findCampaign(db, config.name);
  if (stored) {
    const { reopens } = await editOf(db, stored, setup);
    return { setup, controls: stored.controls, finished: stored.state === 'finished' && !reopens, store: storeEdit };
  }
  requireEmulableCampaign(setup);
  const starts = await soundStarts(db, config, inputs.starts, notify);
  const store = async (): Promise<boolean> => !(await createCampaign(db, { ...inputs, starts })) && storeEdit();
  return { setup, controls: null, finished: false, store };
}
