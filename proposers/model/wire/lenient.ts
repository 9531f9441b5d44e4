import { z } from 'zod';

// Servers differ in what they leave out, set to null or add, so a field of another shape counts as absent.
export const lenient = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

export const count = z.int().min(0).catch(0);

export const anything = z.unknown().optional();

// Most fields are absent from most chunks, and `catch` would build an error for each.
export const text = anything.transform((value) => (typeof value === 'string' ? value : ''));

/** Some servers give a call's arguments as an object, where the API has a string of JSON. */
export const jsonText = anything.transform((value) => {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
});
