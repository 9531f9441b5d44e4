import { type Finalist, finalistIn, type Score, type Worth } from '../campaign/progress.ts';
import { originName } from '../campaign/origin.ts';
import { proposerNames } from '../campaign/proposer-names.ts';
import { allBreaches, type Breach } from '../campaign/requirements.ts';
import type { ReplyStatus } from '../campaign/source.ts';
import { type Campaign, controlsOf } from '../store/campaigns.ts';
import type { Reply } from '../store/replies.ts';
import { candidateWithOrigin } from '../store/reply-lookup.ts';
import type { Database } from '../store/tables.ts';
import { applyReply } from './apply.ts';
import { toPatch } from './patch/diff.ts';
import { sourceReader } from './sources.ts';
import { type Transcript, transcriptOf } from './transcript.ts';

interface Place {
  round: number;
  slot: number;
}

export interface Ancestor extends Place {
  id: string;
  proposer: string;
  confirmed: number | null;
}

/** All that a campaign knows of one reply, and of the candidate that it gave. */
export interface CandidateDetails extends Place {
  /** Null if the reply gave no source. */
  id: string | null;
  proposer: string;
  /** The parent first, and back to stock, which is left out. */
  parents: Ancestor[];
  /** Null until the reply is built. */
  status: ReplyStatus | null;
  reason: string | null;
  /** The earlier reply that gave the same candidate. */
  repeats: Place | null;
  estimate: number | null;
  confirmed: number | null;
  confirmedByDomain: Score['byDomain'];
  reported: Score | null;
  verification: (Finalist & { backend: string }) | null;
  failure: string | null;
  /** Where it falls short of the campaign's requirements. Null if it was never held to any. */
  breaches: Breach[] | null;
  /** Empty unless it is a winner that has been through stripping. */
  edits: Worth[];
  /** Null unless its proposer could measure. */
  conversation: Transcript | null;
  reply: string;
  /** Against stock. */
  diff: string | null;
}

async function parentsOf(db: Database, { name, config }: Campaign, reply: Reply): Promise<Ancestor[]> {
  const names = proposerNames(config.proposers);
  const parents: Ancestor[] = [];
  let parent = await candidateWithOrigin(db, name, reply.parent);
  for (; parent; parent = await candidateWithOrigin(db, name, parent.parent)) {
    const { id, round, slot, origin, confirmed } = parent;
    parents.push({ id, round, slot, proposer: originName(names, origin), confirmed });
  }
  return parents;
}

/** The store keeps no source that failed to compile, so the reply is applied again. */
async function rebuiltDiff(db: Database, campaign: Campaign, reply: Reply): Promise<string | null> {
  if (reply.candidate === null) return null;
  const sourceOf = await sourceReader(db, campaign);
  const applied = await applyReply(await sourceOf(reply.parent), reply.text);
  return applied.status === 'ok' ? toPatch(await sourceOf(controlsOf(campaign).stockId), applied.source) : null;
}

export async function candidateDetails(db: Database, campaign: Campaign, reply: Reply): Promise<CandidateDetails> {
  const { candidate: id, round, slot, status, reason } = reply;
  const { name, config, verification } = campaign;
  const candidate = id === null ? undefined : await candidateWithOrigin(db, name, id);
  const isRepeat = candidate && (candidate.round !== round || candidate.slot !== slot);
  const finalist = finalistIn(verification, id);
  return {
    ...{ id, round, slot, proposer: originName(proposerNames(config.proposers), reply.origin) },
    parents: await parentsOf(db, campaign, reply),
    status,
    reason,
    repeats: isRepeat ? { round: candidate.round, slot: candidate.slot } : null,
    estimate: candidate?.estimate ?? null,
    confirmed: candidate?.confirmed ?? null,
    confirmedByDomain: candidate?.domains ?? [],
    reported: candidate?.reported ?? null,
    verification: verification && finalist ? { backend: verification.backend, ...finalist } : null,
    failure: candidate?.failure ?? null,
    breaches: allBreaches(candidate?.breaches, finalist?.breaches),
    edits: candidate?.worths ?? [],
    conversation: await transcriptOf(db, reply),
    reply: reply.text,
    diff: candidate?.patch ?? (await rebuiltDiff(db, campaign, reply)),
  };
}
