import { scrubMessage, scrubReply } from '../model/key.ts';
import { type ProposalRequest, ProposerFault } from '../proposer.ts';
import { commandObstacle, type CommandProposerConfig } from './kind.ts';
import { type Invocation, type Output, runCommand } from './run.ts';

/** What any program may need, and no key: those go only to the proposer that names them. */
const ordinaryVariable =
  /^(PATH|HOME|USER|LOGNAME|SHELL|TERM|TZ|TMPDIR|LANG|LC_\w+|XDG_\w+|SSL_CERT_\w+|(HTTPS?|NO)_PROXY)$/i;
/** The shell's codes for a program that it cannot run, and cannot find. */
const notRunnable = [126, 127];
const maxQuoteLength = 300;

export interface Invoked extends Pick<Output, 'stdout' | 'overflowed'> {
  /** How it failed, as the rest of a sentence. */
  problem: string | undefined;
  /** It came to its own end, with whatever exit code. */
  exited: boolean;
  /** The shell found the program. */
  ran: boolean;
  /** The end of its standard error, in brackets, or nothing. */
  quote: string;
}

const keysOf = ({ keyEnv }: CommandProposerConfig): (string | undefined)[] =>
  keyEnv.map((name) => process.env[name]?.trim());

export const withoutKeys = (config: CommandProposerConfig, text: string): string =>
  keysOf(config).reduce<string>(scrubReply, text);

/** Runs a proposer's command on a prompt, within its time and with only its own keys, which its output then lacks. */
export async function invoke(
  config: CommandProposerConfig,
  { prompt, seed, signal }: Pick<ProposalRequest, 'prompt' | 'seed' | 'signal'>,
  place: Pick<Invocation, 'cwd' | 'keepsOnlyEnd'>,
): Promise<Invoked> {
  const { command, keyEnv, timeoutS } = config;
  const obstacle = commandObstacle(config);
  if (obstacle) throw new ProposerFault(obstacle, { heals: false });
  const passed = Object.entries(process.env).filter(([name]) => ordinaryVariable.test(name) || keyEnv.includes(name));
  const timeout = AbortSignal.timeout(Math.ceil(timeoutS * 1000));
  const output = await runCommand({
    ...place,
    argv: typeof command === 'string' ? ['/bin/sh', '-c', command] : command,
    env: { ...Object.fromEntries(passed), CCFORGE_SEED: String(seed) },
    input: prompt,
    signal: AbortSignal.any([signal, timeout]),
  });
  const said = keysOf(config)
    .reduce<string>(scrubMessage, output.stderr)
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .trim();
  return {
    stdout: withoutKeys(config, output.stdout),
    overflowed: output.overflowed,
    problem: problemOf(output, timeout.aborted ? timeoutS : undefined),
    exited: output.exitCode !== null && !timeout.aborted,
    ran: !notRunnable.includes(output.exitCode ?? 0),
    quote: said && ` (${said.slice(-maxQuoteLength)})`,
  };
}

function problemOf({ overflowed, exitCode, killedBy }: Output, timedOutS?: number): string | undefined {
  if (overflowed) return undefined;
  if (timedOutS !== undefined) return `did not end within ${timedOutS} s. Raise its timeoutS if it needs longer`;
  if (killedBy) return `was killed by ${killedBy}`;
  return exitCode === 0 ? undefined : `exited with ${exitCode}`;
}
