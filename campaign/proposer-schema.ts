import { z } from 'zod';
import { anyKinds, modelKind, type ProposerConfig, type ProposerInput } from '../proposers/kinds.ts';
import * as fields from './fields.ts';

/** For each marker, the keys of an entry that has it. */
export const proposerEntries: Record<string, z.ZodObject> = Object.fromEntries(
  anyKinds.map(({ marker, keys }) => [marker, z.strictObject({ name: fields.text.optional(), ...keys(fields).shape })]),
);

export const proposerSchema = z.union(Object.values(proposerEntries)) as z.ZodType as z.ZodType<
  ProposerConfig,
  ProposerInput
>;

/** The judge is a model, and has a model's keys, but it has nothing to measure. */
export const judgeSchema = modelKind.keys(fields).omit({ measurements: true });
