import { z } from 'zod';
import { positive, randomLoss, rttMs, text, traceLayout } from '../../campaign/fields.ts';
import { controlNames } from '../../campaign/source.ts';
import { fastestMbps } from '../../traces/schedule.ts';
import { maxQueueBytes, packetBytes } from '../conditions.ts';

// A key that `resolve.ts` does not name reaches the `Scenario` as it is written here.
// `mistakes.ts` has the rules that span keys, and docs/scenarios.md the table of keys.

export const maxScenarios = 1000;
const maxSeconds = 600;
const maxFlows = 16;

const mbps = z.number().min(0.01).max(fastestMbps);
const timeS = z.number().min(0);
const holdMs = z.int().min(0).max(1000);
const maxChanges = 1000;
const receiveWindowBytes = z
  .int()
  .min(2 ** 12)
  .max(2 ** 24)
  .refine((bytes) => (bytes & (bytes - 1)) === 0, {
    error({ input }) {
      const below = 2 ** Math.floor(Math.log2(Math.min(Math.max(Number(input), 2 ** 12), 2 ** 23)));
      return `must be a power of two, as MsQuic requires, such as ${below} or ${2 * below}`;
    },
  });

/** The keys that say how to read a link's `trace`. */
export const traceReading = { scale: positive.optional(), ...traceLayout };

export const linkSchema = z.strictObject({
  mbps: mbps.optional(),
  trace: text.optional(),
  ...traceReading,
  queueBytes: z.int().min(packetBytes).max(maxQueueBytes).optional(),
  queueBdp: positive.optional(),
  traceOffsetS: timeS.max(3600).optional(),
  outages: z
    .array(z.strictObject({ atS: timeS, forS: z.number().min(0.001) }))
    .max(maxChanges)
    .optional(),
  aqm: z.enum(['codel', 'fq_codel']).optional(),
  ecn: z.boolean().optional(),
  randomLoss: randomLoss.optional(),
  burstLoss: z.strictObject({ share: randomLoss.min(0.00001), meanPackets: z.number().min(1).max(1000) }).optional(),
  policer: z
    .strictObject({
      mbps,
      burstBytes: z
        .int()
        .min(packetBytes)
        .max(2 ** 30),
    })
    .optional(),
  jitterMs: holdMs.optional(),
  reorder: z.strictObject({ share: z.number().min(0.00001).max(0.5), delayMs: holdMs.min(1) }).optional(),
  lumpMs: holdMs.optional(),
});

export const flowSchema = z.strictObject({
  name: text
    .max(40)
    .regex(/^\P{Cc}*$/u, 'must be one line of plain text')
    .optional(),
  workload: z.enum(['bulk', 'requests', 'constant']),
  controller: z.enum(['candidate', ...controlNames]).optional(),
  startS: z.number().min(0).optional(),
  rttMs: rttMs.optional(),
  responseBytes: z.int().min(1).max(1e9).optional(),
  freshConnections: z.boolean().optional(),
  everyS: z.number().min(0.001).max(maxSeconds).optional(),
  receiveWindowBytes: receiveWindowBytes.optional(),
  mbps: mbps.optional(),
});

export const scenarioSchema = z.strictObject({
  name: text.max(100),
  description: text.max(300).optional(),
  seconds: z.int().min(1).max(maxSeconds),
  rttMs: rttMs.optional(),
  rttSteps: z
    .array(z.strictObject({ atS: timeS, rttMs }))
    .max(maxChanges)
    .optional(),
  rttTrace: text.optional(),
  down: linkSchema,
  up: linkSchema.optional(),
  flows: z.array(flowSchema).min(1).max(maxFlows),
});

/** A scenario as a file has it. */
export type WrittenScenario = z.output<typeof scenarioSchema>;
export type WrittenLink = z.output<typeof linkSchema>;
export type WrittenFlow = z.output<typeof flowSchema>;
