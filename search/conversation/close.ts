import { type ConversationRef, endings } from '../../campaign/conversation.ts';
import type { Source } from '../../campaign/source.ts';
import { applyOrReject } from '../../candidates/apply.ts';
import type { BuildCache } from '../../candidates/build-cache.ts';
import { idOf, sourceReader } from '../../candidates/sources.ts';
import { answerIn } from '../../proposers/answer.ts';
import { labelled, shortened } from '../../proposers/conversation/notes.ts';
import { bestCall } from '../../proposers/conversation/versions.ts';
import type { Campaign } from '../../store/campaigns.ts';
import { type Call, type Conversation, getConversation, markConversationClosed } from '../../store/conversations.ts';
import { addReply, type NewReply } from '../../store/replies.ts';
import type { Database } from '../../store/tables.ts';
import { buildVersion } from './version.ts';

type Chosen = Pick<NewReply, 'text' | 'status' | 'reason'>;

const lastWords = ({ turns }: Conversation): string => answerIn(turns.at(-1)?.text ?? '');

/** A measured patch as a reply. It gets the idea of the last turn, unless a line before it changes how it is read. */
async function replyFrom({ patch, version }: Call, parent: Source, idea: string | undefined): Promise<string> {
  if (!idea || labelled('Idea', patch)) return patch;
  const titled = `Idea: ${idea}\n\n${patch}`;
  const applied = await applyOrReject(parent, titled);
  return applied.status === 'ok' && idOf(applied.sourceHash) === version ? titled : patch;
}

/** Whether an answer gives a new program that is not known to fail. */
async function isUsable(
  builds: BuildCache,
  conversation: Conversation,
  parent: Source,
  text: string,
): Promise<boolean> {
  const version = await buildVersion(builds, parent, text);
  if (version.status !== 'ok' || version.sourceHash === conversation.parent) return false;
  return !conversation.calls.some((call) => call.version === version.sourceHash && call.gain === null);
}

async function chooseReply(builds: BuildCache, conversation: Conversation, parent: Source): Promise<Chosen> {
  const { ending, turns, calls } = conversation;
  const { text = '', leftPatch = null, flaw = null } = turns.at(-1) ?? {};
  const idea = labelled('Idea', lastWords(conversation));
  // A reply with its verdict is never sent back: there is nothing in it to repair.
  const nothing = (reason: string): Chosen => ({ text, status: 'unparsed', reason });
  if (leftPatch === '') return nothing('The command left both files as they were.');
  if (leftPatch !== null) return { text: idea ? `Idea: ${idea}\n\n${leftPatch}` : leftPatch };
  const best = bestCall(conversation);
  if (ending === 'answered' && (!best || (await isUsable(builds, conversation, parent, text)))) return { text };
  if (best) return { text: await replyFrom(best, parent, idea) };
  const tried = calls.findLast(({ patch }) => patch.trim() !== '');
  return tried ? { text: tried.patch } : nothing(flaw ?? `No version was measured, and ${endings[ending!]}.`);
}

/** For a proposer that left no note, it is its idea, or the last that it said, or else the code that it added. */
function noteOf(conversation: Conversation): string {
  const said = conversation.turns.map(({ text }) => answerIn(text)).toReversed();
  const patch = bestCall(conversation)?.patch ?? conversation.turns.at(-1)?.leftPatch ?? '';
  const first = (label: 'Idea' | 'Note'): string | undefined =>
    [...said, patch].map((text) => labelled(label, text)).find(Boolean);
  const prose = said.map((text) => shortened(text.replace(/```[^]*?(```|$)/g, ' '))).find(Boolean);
  const added = patch.match(/(?<=^\+)(?!\+\+ ).*/gm)?.join(' ') ?? patch;
  return first('Note') ?? first('Idea') ?? prose ?? shortened(`It left no note. ${added && `Its code: ${added}`}`);
}

/** Stores the reply and the note of a conversation that has ended. */
export async function closeConversation(
  db: Database,
  builds: BuildCache,
  campaign: Campaign,
  ref: ConversationRef,
): Promise<void> {
  const conversation = await getConversation(db, ref);
  if (conversation.closedMs !== null) return;
  const reply = await chooseReply(builds, conversation, await (await sourceReader(db, campaign))(conversation.parent));
  const learned = { note: noteOf(conversation), gain: bestCall(conversation)?.gain ?? null };
  await db.transaction().execute(async (change) => {
    await addReply(change, { ...ref, parent: conversation.parent, cut: 0, ...reply });
    await markConversationClosed(change, ref, learned);
  });
}
