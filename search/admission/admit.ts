import { isDeepStrictEqual } from 'node:util';
import { applySetting } from '../../candidates/apply-setting.ts';
import { refusedChange } from '../../campaign/changes.ts';
import { settingsOf } from '../../campaign/grid.ts';
import type { Setup } from '../../campaign/setup.ts';
import { strategyOf } from '../../campaign/strategy.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';
import { findCampaign, getCampaign, updateCampaign } from '../../store/campaigns.ts';
import { createCampaign, type Inputs } from '../../store/inputs.ts';
import { proposersOf } from '../../store/spending.ts';
import type { Database } from '../../store/tables.ts';
import { soundStarts } from './starts.ts';

/** Stores a new campaign, or takes the edits to a stored one that cannot spoil its results. */
export async function admit(db: Database, inputs: Inputs, notify: Notify): Promise<void> {
  const { config } = inputs.setup;
  // A name that the controller lacks is worth knowing before any money is spent.
  const [setting] = typeof config.controls.tuned === 'object' ? settingsOf(config) : [];
  if (setting) applySetting(await stockSource(config.target, notify), setting);
  if (!(await findCampaign(db, config.name))) {
    const starts = await soundStarts(db, config, inputs.starts, notify);
    if (await createCampaign(db, { ...inputs, starts })) return;
  }
  const stored = await getCampaign(db, config.name);
  const edited = JSON.parse(JSON.stringify(inputs.setup)) as Setup;
  const replyCounts = (await proposersOf(db, config.name)).map(({ replies }) => replies);
  const key = refusedChange(stored, edited, replyCounts, stored.round);
  if (key !== undefined) {
    throw new UserError(
      `${key} has changed since the campaign ${config.name} began, and its results so far would not compare. ` +
        'Put it back, or give the campaign a new name. The budget, more rounds or patience, verify.minutes, the judge, and ' +
        "a model's concurrency, rate, address, key and prices may change.",
    );
  }
  const moreMoney =
    stored.budgetState !== 'open' && (config.budget.usd ?? Infinity) > (stored.config.budget.usd ?? Infinity);
  const longer =
    config.search.rounds > stored.config.search.rounds ||
    strategyOf(config).patience > strategyOf(stored.config).patience;
  const moreRounds = stored.budgetState === 'open' && longer;
  const reopened = moreMoney || moreRounds ? { budgetState: 'open' as const, verification: null } : {};
  const newJudge = config.judge !== undefined && !isDeepStrictEqual(edited.config.judge, stored.config.judge);
  // A finished campaign that has more to do waits to be started, as a cancelled one does.
  const state = stored.state === 'finished' && (moreMoney || moreRounds || newJudge) ? 'paused' : undefined;
  const setup = { ...edited, conditions: stored.conditions, heldOut: stored.heldOut };
  await updateCampaign(db, config.name, { setup, state, ...reopened });
}
