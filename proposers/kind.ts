import type { z } from 'zod';
import type * as fields from '../campaign/fields.ts';
import type { Campaign } from '../store/campaigns.ts';
import type { Conversant } from './conversation/conversant.ts';
import type { Proposer, Usage } from './proposer.ts';
import type { ProposerServices } from './services.ts';

/** Zod is handed in, as it is slow to load and most commands read no campaign file. */
export type KeysOf<Keys extends z.ZodObject = z.ZodObject> = (types: typeof fields) => Keys;

/** A kind of entry in a campaign's `proposers`. Every command loads it, so only `load` may import anything heavy. */
export interface ProposerKind<Keys extends z.ZodObject> {
  /** The key that marks an entry as one of this kind. */
  marker: string;
  /** All its keys but `name`, which every entry may have. */
  keys: KeysOf<Keys>;
  /** Those that are paths, relative to the campaign file. */
  pathKeys?: (keyof z.output<Keys> & string)[];
  /** Those that a campaign under way may change, since its replies would still compare. */
  operationalKeys?: (keyof z.output<Keys> & string)[];
  /** All keys may change until it has given an answer. */
  correctable?: boolean;
  describe(config: z.output<Keys>): ProposerTraits;
}

/** All that the rest of ccforge knows of one entry. */
export interface ProposerTraits {
  /** Its name in results, unless the entry gives one. */
  defaultName: string;
  /** What the report calls it, and the prose of its replies. */
  description: string;
  explanationTitle: string;
  /** One that does not is ccforge's own code: it gets no feedback and no repairs, and its replies are not bought. */
  readsPrompt: boolean;
  /** For each worker process. */
  concurrency: number;
  requestsPerMinute?: number;
  /** Without one, it costs only what its replies state. */
  price?: Price;
  /** It may well cost money, and the campaign does not say how much. */
  lacksPrice?: boolean;
  /** A dry run counts its calls and tokens. */
  billedByTokens?: boolean;
  /** A folder whose files are stored with the campaign, and are the only replies that it can give. */
  replyFolder?: string;
  /** What its keys' types cannot rule out: for each key at fault, the rest of a sentence that starts with the key. */
  mistakes?(hasBudget: boolean): Record<string, string | false>;
  /** Why it cannot work in this process, if that shows beforehand. */
  obstacle?(): string | undefined;
  /** What a dry run says of a likely mistake. */
  warning?(): string | undefined;
  load(place: ProposerPlace): Promise<Proposer>;
  /** Set if it measures before it replies. Its replies then come from conversations. */
  conversing?: Conversing;
}

export interface Conversing {
  /** The quota of each conversation. */
  measurements: number;
  /** It waits for its answers within one turn, as opposed to ending a turn with its calls. */
  callsWithinTurn: boolean;
  load(place: ProposerPlace): Promise<Conversant>;
}

export interface Price {
  /** What is held against the budget while a request with this prompt is in flight. */
  mostUsd(prompt: string): number;
  usdFor(usage: Usage): number;
}

/** Where in a campaign a proposer is asked. */
export interface ProposerPlace {
  services: ProposerServices;
  campaign: Campaign;
  /** In the campaign's list of proposers. */
  index: number;
  round: number;
}
