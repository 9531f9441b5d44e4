import { z } from 'zod';
import { text } from '../campaign/fields.ts';
import { commandKind } from './command/kind.ts';
import { customKind } from './custom/kind.ts';
import type { Price, ProposerKind, ProposerTraits } from './kind.ts';
import { modelKind } from './model/kind.ts';
import { offlineKind } from './offline/kind.ts';
import { savedKind } from './saved/kind.ts';

// The campaign file's keys come from this list, so campaign/ imports it, against the order of the layers.
const kinds = [modelKind, commandKind, savedKind, offlineKind, customKind];

type Keys = (typeof kinds)[number]['keys'];
export type ProposerConfig = z.output<Keys> & { name?: string };
type ProposerInput = z.input<Keys> & { name?: string };

const anyKinds: ProposerKind<z.ZodObject>[] = kinds;

/** For each marker, the keys of an entry that has it. */
export const proposerEntries: Record<string, z.ZodObject> = Object.fromEntries(
  anyKinds.map(({ marker, keys }) => [marker, z.strictObject({ name: text.optional(), ...keys.shape })]),
);

export const proposerSchema = z.union(Object.values(proposerEntries)) as z.ZodType as z.ZodType<
  ProposerConfig,
  ProposerInput
>;

/** The judge is a model, and has a model's keys, but it has nothing to measure. */
export const judgeSchema = modelKind.keys.omit({ measurements: true });

export function kindOf(config: ProposerConfig): ProposerKind<z.ZodObject> {
  const kind = anyKinds.find(({ marker }) => marker in config);
  if (kind) return kind;
  throw new TypeError(`No kind of proposer has the keys ${Object.keys(config).join(', ')}.`);
}

export const traitsOf = (config: ProposerConfig): ProposerTraits => kindOf(config).describe(config);

const unpriced: Price = { mostUsd: () => 0, usdFor: ({ usd }) => usd ?? 0 };

export const priceOf = (config: ProposerConfig): Price => traitsOf(config).price ?? unpriced;
