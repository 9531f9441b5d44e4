import { z } from 'zod';

// The values that many keys of a campaign file take.

export const count = z.int().min(1);
export const positive = z.number().positive();
export const text = z.string().min(1);
export const usd = z.number().min(0);
export const variableName = z
  .string()
  .regex(/^[A-Za-z_]\w{0,63}$/, 'must be the name of an environment variable, not a key');
