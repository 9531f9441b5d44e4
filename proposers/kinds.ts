import type { z } from 'zod';
import { commandKind } from './command/kind.ts';
import { customKind } from './custom/kind.ts';
import type { Price, ProposerKind, ProposerTraits } from './kind.ts';
import { modelKind } from './model/kind.ts';
import { offlineKind } from './offline/kind.ts';
import { savedKind } from './saved/kind.ts';

// The campaign file's keys come from this list, so campaign/ imports it, against the order of the layers.
const kinds = [modelKind, commandKind, savedKind, offlineKind, customKind];

type Keys = ReturnType<(typeof kinds)[number]['keys']>;
export type ProposerConfig = z.output<Keys> & { name?: string };
export type ProposerInput = z.input<Keys> & { name?: string };

export { modelKind };
export const anyKinds: ProposerKind<z.ZodObject>[] = kinds;

export function kindOf(config: ProposerConfig): ProposerKind<z.ZodObject> {
  const kind = anyKinds.find(({ marker }) => marker in config);
  if (kind) return kind;
  throw new TypeError(`No kind of proposer has the keys ${Object.keys(config).join(', ')}.`);
}

export const traitsOf = (config: ProposerConfig): ProposerTraits => kindOf(config).describe(config);

const unpriced: Price = { mostUsd: () => 0, usdFor: ({ usd }) => usd ?? 0 };

export const priceOf = (config: ProposerConfig): Price => traitsOf(config).price ?? unpriced;
