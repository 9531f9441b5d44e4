import type { Need } from '../../campaign/work.ts';
import { type Campaign, controlsOf } from '../../store/campaigns.ts';
import { addDrafts, draftsIn } from '../../store/drafts.ts';
import { startTextsOf } from '../../store/inputs.ts';
import { findRound } from '../../store/rounds.ts';
import type { Database } from '../../store/tables.ts';
import { addTasks, hasPending } from '../../store/tasks.ts';
import { rankConfirmed, withStock } from '../confirmation.ts';
import { settleRequirements } from '../requirements/settle.ts';

/** Builds and confirms the patches of `search.start`, so that round 0 breeds from them. Their slots come before its own. */
export async function advanceStart(db: Database, campaign: Campaign): Promise<Need> {
  const { name } = campaign;
  const texts = await startTextsOf(db, name);
  if (texts.length === 0 || (await findRound(db, name, 0))) return null;
  const { stockId } = controlsOf(campaign);
  const slots = { campaign: name, round: 0, from: -texts.length, to: 0 };
  await addDrafts(
    db,
    slots,
    texts.map((text) => ({ origin: 'start', parent: stockId, text })),
  );
  const drafts = await draftsIn(db, slots);
  if (drafts.some(({ status }) => status === null)) return slots;
  const ids = drafts.flatMap(({ status, candidate }) => (status === 'ok' && candidate ? candidate : []));
  await addTasks(db, withStock(campaign, 'confirm', ids));
  if (await hasPending(db, name, ['confirm'])) return 'measuring';
  await rankConfirmed(db, campaign, 0);
  return settleRequirements(db, campaign);
}
