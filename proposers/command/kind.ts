import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { z } from 'zod';
import { holdsKey, looksLikeKey } from '../../campaign/secrets.ts';
import type { KeysOf, ProposerKind, ProposerPlace } from '../kind.ts';

const keys = (({ z, count, measurements, positive, text, usd, variableName }) =>
  z.strictObject({
    /** A line for `sh`, or a program and its arguments. */
    command: z.union([text, z.tuple([text], z.string())]),
    cwd: text.default('.'),
    /** The environment variables that hold its keys. */
    keyEnv: z.array(variableName).default([]),
    concurrency: count.default(1),
    requestsPerMinute: positive.optional(),
    timeoutS: positive.max(86_400).default(1800),
    usdPerReply: usd.optional(),
    measurements: measurements.optional(),
  })) satisfies KeysOf;

export type CommandProposerConfig = z.output<ReturnType<typeof keys>>;

/** Why this process cannot run the command, if that shows beforehand. */
export function commandObstacle({ cwd, keyEnv }: CommandProposerConfig): string | undefined {
  const unset = keyEnv.find((name) => !process.env[name]);
  if (unset) return `The command needs ${unset}, which is not set. Export it where the worker runs.`;
  if (statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  return `The command's folder, ${cwd}, is not on this host. Set cwd to one that is.`;
}

/** The command's program, if a path names it. A conversation's `./measure` is ccforge's own. */
export function programPathOf({ command, measurements }: CommandProposerConfig): string | undefined {
  const program = typeof command === 'string' ? /^[\w./-]+(?=\s|$)/.exec(command)?.[0] : command[0];
  return program?.includes('/') && !(measurements && program === './measure') ? program : undefined;
}

function missingProgram(config: CommandProposerConfig): string | undefined {
  const program = programPathOf(config);
  if (!program || existsSync(resolve(config.cwd, program))) return undefined;
  return `The command's program, ${resolve(config.cwd, program)}, is not on this host. Correct command or cwd.`;
}

async function hasReplied({ services: { db }, campaign, index }: ProposerPlace): Promise<boolean> {
  const { proposersOf } = await import('../../store/spending.ts');
  return Boolean((await proposersOf(db, campaign.name))[index]?.answers);
}

export const commandKind: ProposerKind<ReturnType<typeof keys>> = {
  marker: 'command',
  keys,
  pathKeys: ['cwd'],
  operationalKeys: ['cwd', 'keyEnv', 'concurrency', 'requestsPerMinute', 'timeoutS', 'usdPerReply'],
  correctable: true,
  describe(config) {
    const { command, keyEnv, concurrency, requestsPerMinute, usdPerReply } = config;
    return {
      defaultName: 'command',
      description: "the user's own command",
      explanationTitle: "The proposer's own explanation",
      readsPrompt: true,
      concurrency,
      requestsPerMinute,
      price: usdPerReply === undefined ? undefined : { mostUsd: () => usdPerReply, usdFor: () => usdPerReply },
      lacksPrice: usdPerReply === undefined,
      mistakes: (hasBudget) => ({
        keyEnv: keyEnv.some(looksLikeKey) && 'must list names of environment variables, not keys.',
        command:
          [command].flat().some(holdsKey) &&
          'seems to hold a key, which would be stored. Name a variable that holds it with keyEnv.',
        usdPerReply:
          hasBudget && usdPerReply === undefined && 'is needed to keep to budget.usd. For a free command, give 0.',
      }),
      obstacle: () => commandObstacle(config),
      warning: () => missingProgram(config),
      load: async (place) => (await import('./proposer.ts')).commandProposer(config, () => hasReplied(place)),
      ...(config.measurements && {
        conversing: {
          measurements: config.measurements,
          callsWithinTurn: true,
          load: async (place) => (await import('./conversant.ts')).commandConversant(config, () => hasReplied(place)),
        },
      }),
    };
  },
};
