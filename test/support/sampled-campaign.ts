import { join } from 'node:path';
import { afterEach } from '@jest/globals';
import { filePatch } from '../../candidates/patch/diff.ts';
import { parseCampaign } from '../../campaign/read-campaign.ts';
import { getCampaign } from '../../store/campaigns.ts';
import { addCandidate } from '../../store/candidates.ts';
import { createCampaign } from '../../store/inputs.ts';
import { openStore } from '../../store/open.ts';
import { addReply, recordVerdict } from '../../store/replies.ts';
import { readInputs } from '../../search/admission/read-inputs.ts';
import { scratch } from './scratch.ts';

const stock = Array.from({ length: 40 }, (_, index) => `int v${index} = f${index}(a${index}, b${index});\n`).join('');
const stores = [];
afterEach(() => Promise.all(stores.splice(0).map((store) => store.close())));

/** A made-up stock with this code in the place of one of its 40 lines. */
export const edited = (line, code) => stock.replace(new RegExp(`int v${line} .*`), code);

export const differentReplies = (count) =>
  Array.from({ length: count }, (_, line) => ({ id: `c${line}`, code: edited(line, '') }));

/** A store, for one test, with the campaign `c`, in which each proposer gave these replies: `{ text, id, code, round }`. */
export async function sampledCampaign(proposers, settings = {}) {
  stores.push(await openStore(join(scratch(), 'store.sqlite')));
  const { db } = stores.at(-1);
  const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
  const config = parseCampaign(
    { name: 'c', traces, proposers: proposers.map(() => ({ offline: true })), ...settings },
    '.',
  );
  await createCampaign(
    db,
    readInputs(config, () => {}),
  );
  const replies = proposers.flatMap((own, proposer) => own.map((reply) => ({ ...reply, proposer })));
  for (const [slot, { proposer, text = '', id, code, round = 0 }] of replies.entries()) {
    const place = { campaign: 'c', round, slot };
    await addReply(db, { ...place, proposer, parent: 'stock', cut: 0, text });
    await recordVerdict(db, { ...place, status: id ? 'ok' : 'unparsed', reason: null, candidate: id ?? null });
    if (code) await addCandidate(db, { ...place, id, patch: filePatch('bbr.c', stock, code) });
  }
  return { db, campaign: await getCampaign(db, 'c') };
}
