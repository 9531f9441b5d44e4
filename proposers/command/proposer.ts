import { scrubMessage, scrubReply } from '../model/key.ts';
import { type Proposal, type ProposalRequest, ProposerFault } from '../proposer.ts';
import { commandObstacle, type CommandProposerConfig } from './kind.ts';
import { type Output, runCommand } from './run.ts';

/** What any program may need, and no key: those go only to the proposer that names them. */
const ordinaryVariable =
  /^(PATH|HOME|USER|LOGNAME|SHELL|TERM|TZ|TMPDIR|LANG|LC_\w+|XDG_\w+|SSL_CERT_\w+|(HTTPS?|NO)_PROXY)$/i;
/** The shell's codes for a program that it cannot run, and cannot find. */
const notRunnable = [126, 127];
const maxQuoteLength = 300;

/**
 * A program that reads the prompt on standard input and writes its reply to standard output. A failure is retried only
 * if it `hasReplied` before: until then, a mistake in the command is the likelier cause.
 */
export function commandProposer(
  config: CommandProposerConfig,
  hasReplied: () => Promise<boolean>,
): { propose(request: Pick<ProposalRequest, 'prompt' | 'seed' | 'signal'>): Promise<Proposal> } {
  const { command, cwd, keyEnv, timeoutS } = config;
  return {
    async propose({ prompt, seed, signal }) {
      const obstacle = commandObstacle(config);
      if (obstacle) throw new ProposerFault(obstacle, { heals: false });
      const passed = Object.entries(process.env).filter(
        ([name]) => ordinaryVariable.test(name) || keyEnv.includes(name),
      );
      const keys = keyEnv.map((name) => process.env[name]?.trim());
      const timeout = AbortSignal.timeout(Math.ceil(timeoutS * 1000));
      const output = await runCommand({
        argv: typeof command === 'string' ? ['/bin/sh', '-c', command] : command,
        cwd,
        env: { ...Object.fromEntries(passed), CCFORGE_SEED: String(seed) },
        input: prompt,
        signal: AbortSignal.any([signal, timeout]),
      });
      const problem = problemOf(output, timeout.aborted ? timeoutS : undefined);
      if (!problem) return { text: keys.reduce<string>(scrubReply, output.stdout), cut: output.overflowed };
      signal.throwIfAborted();
      const said = keys.reduce<string>(scrubMessage, output.stderr).replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ');
      const quote = said.trim() && ` (${said.trim().slice(-maxQuoteLength)})`;
      const ran = !notRunnable.includes(output.exitCode ?? 0);
      throw new ProposerFault(`The command ${problem}${quote}.`, { heals: ran && (await hasReplied()), billed: ran });
    },
  };
}

function problemOf({ stdout, overflowed, exitCode, killedBy }: Output, timedOutS?: number): string | undefined {
  if (overflowed) return undefined;
  if (timedOutS !== undefined) return `did not end within ${timedOutS} s. Raise its timeoutS if it needs longer`;
  if (killedBy) return `was killed by ${killedBy}`;
  if (exitCode !== 0) return `exited with ${exitCode}`;
  return stdout.trim() ? undefined : 'wrote no reply to standard output';
}
