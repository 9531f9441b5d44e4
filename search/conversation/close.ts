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

interface Chosen extends Pick<NewReply, 'text' | 'status' | 'reason'> {
  /** The call that measured this version, if one did. */
  call?: Call;
  /** It takes the place of an answer that was of no use. */
  stoodIn?: boolean;
}

const lastWords = ({ turns }: Conversation): string => answerIn(turns.at(-1)?.text ?? '');

/** A measured patch as a reply. It gets the idea of the last turn, unless a line before it changes how it is read. */
async function replyFrom({ patch, version }: Call, parent: Source, idea: string | undefined): Promise<string> {
  if (!idea || labelled('Idea', patch)) return patch;
  const titled = `Idea: ${idea}\n\n${patch}`;
  const applied = await applyOrReject(parent, titled);
  return applied.status === 'ok' && idOf(applied.sourceHash) === version ? titled : patch;
}

async function chooseReply(builds: BuildCache, conversation: Conversation, parent: Source): Promise<Chosen> {
  const { ending, turns, calls } = conversation;
  const { text = '', leftPatch = null, flaw = null } = turns.at(-1) ?? {};
  const idea = labelled('Idea', lastWords(conversation));
  const best = bestCall(conversation);
  // A reply with its verdict is never sent back: there is nothing in it to repair.
  const nothing = (reason: string): Chosen => ({ text, status: 'unparsed', reason });
  async function replyWith(call: Call, stoodIn: boolean): Promise<Chosen> {
    return { text: await replyFrom(call, parent, idea), call, stoodIn };
  }

  if (leftPatch === '') {
    return best && best.gain! > 0 ? replyWith(best, true) : nothing('The command left both files as they were.');
  }
  if (leftPatch !== null || ending === 'answered') {
    const answer = leftPatch === null ? text : idea ? `Idea: ${idea}\n\n${leftPatch}` : leftPatch;
    if (calls.length === 0) return { text: answer };
    const version = await buildVersion(builds, parent, answer);
    // A model is told that an answer without code means its best version.
    if (version.status !== 'ok') return best ? replyWith(best, version.status !== 'unparsed') : { text: answer };
    const call = calls.find((each) => each.version === version.sourceHash);
    const unchanged = version.sourceHash === conversation.parent;
    const givesWay = leftPatch === null ? unchanged || call?.gain === null : unchanged && (best?.gain ?? 0) > 0;
    return best && givesWay ? replyWith(best, true) : { text: answer, call };
  }
  if (best) return replyWith(best, true);
  const tried = calls.findLast(({ patch }) => patch.trim() !== '');
  if (tried) return { text: tried.patch, call: tried.version === null ? undefined : tried };
  return nothing(flaw ?? `No version was measured, and ${endings[ending!]}.`);
}

/** For a proposer that left no note, it is its idea, or the last that it said. It is never ccforge's own words. */
function noteOf(conversation: Conversation, reply: string): string | null {
  const said = conversation.turns.map(({ text }) => answerIn(text)).toReversed();
  const first = (label: 'Idea' | 'Note'): string | undefined =>
    [...said, reply].map((text) => labelled(label, text)).find(Boolean);
  const prose = said.map((text) => shortened(text.replace(/```[^]*?(```|$)/g, ' '))).find(Boolean);
  return first('Note') ?? first('Idea') ?? prose ?? null;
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
  const parent = await (await sourceReader(db, campaign))(conversation.parent);
  const { call, stoodIn = false, ...reply } = await chooseReply(builds, conversation, parent);
  const learned = {
    note: noteOf(conversation, reply.text),
    gain: bestCall(conversation)?.gain ?? null,
    replyCall: call?.number ?? null,
    stoodIn: Number(stoodIn),
  };
  await db.transaction().execute(async (change) => {
    await addReply(change, { ...ref, parent: conversation.parent, cut: 0, ...reply });
    await markConversationClosed(change, ref, learned);
  });
}
