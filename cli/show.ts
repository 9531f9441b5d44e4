import type { Command } from 'commander';
import { candidateDetails } from '../candidates/details.ts';
import { findCandidate, findChosen } from '../candidates/choose.ts';
import { UserError } from '../campaign/user-error.ts';
import { getCampaign } from '../store/campaigns.ts';
import type { Reply } from '../store/replies.ts';
import { findReply, firstReplyFor, sourceIdsStartingWith } from '../store/reply-lookup.ts';
import type { Database } from '../store/tables.ts';
import { printJson } from './output.ts';
import { printCandidate, printRepaired } from './print-candidate.ts';
import { withExistingStore } from './with-store.ts';

export function register(program: Command): void {
  program
    .command('show')
    .argument('<name>', 'the campaign')
    .argument('[id]', "a candidate's id, its start, `repaired`, or a reply's ROUND:SLOT (default: the best)")
    .option('--json', 'print JSON Lines')
    .action(show);
}

async function chosenReply(db: Database, name: string, id: string | undefined): Promise<Reply> {
  if (id === undefined) return firstReplyFor(db, name, (await findCandidate(db, name, id)).id);
  if (id === 'tuned')
    throw new UserError(`The tuned baseline has no reply. \`ccforge export ${name} tuned\` prints it.`);
  const listed = `\`ccforge status ${name}\` lists the best candidates, and \`ccforge report ${name} --csv\` all replies.`;
  const place = /^(\d{1,9}):(-?\d{1,9})$/.exec(id);
  if (place) {
    const reply = await findReply(db, { campaign: name, round: Number(place[1]), slot: Number(place[2]) });
    if (reply) return reply;
    throw new UserError(`The campaign ${name} has no reply ${id}. Rounds and slots count from 0. ${listed}`);
  }
  if (!/^[\da-f]+$/i.test(id)) throw new UserError(`"${id}" is neither a candidate's id nor ROUND:SLOT. ${listed}`);
  // An id is the start of the hash that `check` prints.
  const [found, other] = await sourceIdsStartingWith(db, name, id.toLowerCase().slice(0, 16));
  if (!found) throw new UserError(`The campaign ${name} has no candidate ${id}. ${listed}`);
  if (other) throw new UserError(`More than one candidate's id starts with ${id}. Give more of it.`);
  return firstReplyFor(db, name, found);
}

async function showRepaired(db: Database, name: string, json?: boolean): Promise<void> {
  const { id, patch } = await findChosen(db, name, { id: 'repaired' });
  const details = { id, reported: (await getCampaign(db, name)).repaired, diff: patch };
  if (json) printJson(details);
  else printRepaired(details);
}

async function show(name: string, id: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (id === 'repaired') return withExistingStore('read', ({ db }) => showRepaired(db, name, json));
  const details = await withExistingStore('read', async ({ db }) =>
    candidateDetails(db, await getCampaign(db, name), await chosenReply(db, name, id)),
  );
  if (json) printJson(details);
  else printCandidate(details);
}
