import { z } from 'zod';
import { positive, randomLoss, rttMs, text, traceLayout } from '../../campaign/fields.ts';
import { fastestMbps } from '../../traces/schedule.ts';
import { maxQueueBytes, packetBytes } from '../conditions.ts';

// A key that `resolve.ts` does not name reaches the `Scenario` as it is written here.
// `mistakes.ts` has the rules that span keys, and docs/scenarios.md the table of keys.

export const maxScenarios = 1000;
const maxSeconds = 60;
const maxFlows = 2;

const mbps = z.number().min(0.01).max(fastestMbps);

/** The keys that say how to read a link's `trace`. */
export const traceReading = { scale: positive.optional(), ...traceLayout };

export const linkSchema = z.strictObject({
  mbps: mbps.optional(),
  trace: text.optional(),
  ...traceReading,
  queueBytes: z.int().min(packetBytes).max(maxQueueBytes).optional(),
  queueBdp: positive.optional(),
  randomLoss: randomLoss.optional(),
});

export const flowSchema = z.strictObject({
  workload: z.enum(['bulk', 'requests']),
  controller: z.enum(['candidate', 'stock', 'cubic']).optional(),
  startS: z.number().min(0).optional(),
});

export const scenarioSchema = z.strictObject({
  name: text.max(100),
  seconds: z.int().min(1).max(maxSeconds),
  rttMs,
  down: linkSchema,
  up: linkSchema.optional(),
  flows: z.array(flowSchema).min(1).max(maxFlows),
});

/** A scenario as a file has it. */
export type WrittenScenario = z.output<typeof scenarioSchema>;
export type WrittenLink = z.output<typeof linkSchema>;
export type WrittenFlow = z.output<typeof flowSchema>;
