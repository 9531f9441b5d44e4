import { parsePatch } from 'diff';
import { meanOf } from '../statistics/mean.ts';
import { seededRandom, shuffled } from '../statistics/random.ts';
import type { Campaign } from '../store/campaigns.ts';
import { getCandidate } from '../store/candidates.ts';
import { ratingsOf } from '../store/ratings.ts';
import { sampledSlots, sampledTexts } from '../store/replies.ts';
import type { Database } from '../store/tables.ts';
import { codeTokens } from '../candidates/patch/tokens.ts';
import { answerOf } from '../candidates/reply/answer.ts';
import { Rejected } from '../candidates/reply/rejected.ts';
import { readSections } from '../candidates/reply/sections.ts';
import { type Pair, pairsOf, ratingOf } from '../proposers/judge/pairs.ts';

/** What one proposer wrote in the first sampling. */
export interface Likeness {
  /**
   * The mean characters of code in a reply, compiled or not, without prose and reasoning, over up to 500 random
   * replies. Null with no reply.
   */
  codeCharacters: number | null;
  /** The mean overlap of what two candidates changed in stock, from 0 to 1. Null with fewer than two candidates. */
  tokenSimilarity: number | null;
  /** How many random pairs that mean is over. */
  pairs: number;
  /** Model-labelled: the judge's mean rating of the same pairs, from 1 to 5, and how many it rated. */
  judged: { meanRating: number; pairs: number } | null;
}

/** For each run of tokens, how many more of it a candidate has than stock; negative for fewer. */
type Change = Map<string, number>;

const maxReplies = 500;
// Any two pieces of C share most of their single tokens.
const runTokens = 3;

function codeCharactersOf(reply: string): number {
  try {
    const blocks = readSections(answerOf(reply)).flatMap((section) => section.blocks);
    return blocks.reduce((sum, { code }) => sum + code.trim().length, 0);
  } catch (error) {
    if (error instanceof Rejected) return 0;
    throw error;
  }
}

/** Context, layout and comments are on both sides of a hunk or on neither, and so drop out. */
function changeIn(patch: string): Change {
  const change: Change = new Map();
  const tally = (lines: string[], mark: '+' | '-', step: number): void => {
    const side = lines.filter((line) => line[0] === mark || line[0] === ' ').map((line) => line.slice(1));
    const tokens = codeTokens(side.join('\n')).map(({ text }) => text);
    for (let start = 0; start + runTokens <= tokens.length; start++) {
      const run = tokens.slice(start, start + runTokens).join(' ');
      change.set(run, (change.get(run) ?? 0) + step);
    }
  };
  for (const { lines } of parsePatch(patch).flatMap(({ hunks }) => hunks)) {
    tally(lines, '+', 1);
    tally(lines, '-', -1);
  }
  return change;
}

/** Jaccard's index: what both added or both removed, as a share of what either did. */
function overlap(first: Change, second: Change): number {
  let shared = 0;
  for (const [run, count] of first) {
    const other = second.get(run) ?? 0;
    if (count * other > 0) shared += Math.min(Math.abs(count), Math.abs(other));
  }
  const total = [...first.values(), ...second.values()].reduce((sum, count) => sum + Math.abs(count), 0);
  return total === 0 ? 1 : shared / (total - shared);
}

async function overlapsOf(db: Database, pairs: Pair[]): Promise<number[]> {
  const changes = new Map<string, Change>();
  const changeOf = async (campaign: string, id: string): Promise<Change> => {
    const change = changes.get(id) ?? changeIn((await getCandidate(db, campaign, id)).patch);
    changes.set(id, change);
    return change;
  };
  const overlaps: number[] = [];
  for (const { campaign, first, second } of pairs) {
    overlaps.push(overlap(await changeOf(campaign, first), await changeOf(campaign, second)));
  }
  return overlaps;
}

/** One for each proposer, in the campaign's order. */
export async function likenessOf(db: Database, campaign: Campaign): Promise<Likeness[]> {
  const { name, config } = campaign;
  const ratings = await ratingsOf(db, name);
  const all: Likeness[] = [];
  for (const proposer of config.proposers.keys()) {
    const slots = shuffled(await sampledSlots(db, name, proposer), seededRandom(config.seed, 'lengths', proposer));
    const texts = await sampledTexts(db, name, slots.slice(0, maxReplies));
    const pairs = await pairsOf(db, campaign, proposer);
    const rated = pairs.flatMap((pair) => ratingOf(pair, ratings)?.rating ?? []);
    const meanRating = meanOf(rated);
    all.push({
      codeCharacters: meanOf(texts.map(codeCharactersOf)),
      tokenSimilarity: meanOf(await overlapsOf(db, pairs)),
      pairs: pairs.length,
      judged: meanRating === null ? null : { meanRating, pairs: rated.length },
    });
  }
  return all;
}
