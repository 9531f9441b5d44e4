import type { Command } from 'commander';
import pLimit from 'p-limit';
import { type Built, CandidateBuilder, readReply } from '../candidates/builder.ts';
import { type Review, review } from '../candidates/review/review.ts';
import { describeFinding, type Finding } from '../campaign/finding.ts';
import type { TargetName } from '../campaign/source.ts';
import { usableCores } from '../emulator/toolchain/cores.ts';
import { msquicLabel, toolchain } from '../emulator/toolchain/identity.ts';
import { replyForms, targetOption } from './flags.ts';
import { printJson, printLine, printNotice } from './output.ts';

export function register(program: Command): void {
  program
    .command('check')
    .argument('<reply...>', `files with ${replyForms}`)
    .addOption(targetOption())
    .option('--json', 'print JSON Lines')
    .action(check);
}

async function check(files: string[], { target, json }: { target: TargetName; json?: boolean }): Promise<void> {
  const builder = new CandidateBuilder(printNotice, target);
  const cores = pLimit(usableCores());
  // Many replies may give one source, down to its lines.
  const reviews = new Map<string, Promise<Review>>();
  const findingsOf = async (built: Built): Promise<Finding[]> => {
    const key = built.source.header + built.source.code;
    if (!reviews.has(key)) reviews.set(key, review(built, printNotice));
    return (await reviews.get(key)!).findings;
  };
  const checks = files.map((file) =>
    cores(async () => {
      const verdict = await builder.verdict(readReply(file));
      return { ...verdict, findings: verdict.status === 'ok' ? await findingsOf(verdict) : [] };
    }).catch((error: Error) => error),
  );
  let hasCompileError = false;
  for (const [index, file] of files.entries()) {
    const checked = await checks[index];
    if (checked === undefined || checked instanceof Error) {
      // One unreadable file does not keep the others from their verdicts.
      printNotice(`ccforge: ${checked?.message}`);
      process.exitCode = 1;
      continue;
    }
    const { status, sourceHash, findings } = checked;
    hasCompileError ||= status === 'uncompilable';
    const reason = checked.reason ?? null;
    const hash = status === 'ok' ? ` (${sourceHash?.slice(0, 16)})` : '';
    if (json) printJson({ file, status, reason, sourceHash, findings });
    else printLine(`${file}: ${status}${hash}${reason === null ? '' : `: ${reason}`}`);
    if (!json) for (const finding of findings) printLine(`  ${describeFinding(finding)}`);
  }
  // A checkout of the user's has been named already.
  if (hasCompileError && !json && !process.env.CCFORGE_MSQUIC) {
    printNotice(
      `Compiled against MsQuic ${msquicLabel(await toolchain(printNotice))}. CCFORGE_MSQUIC names another checkout.`,
    );
  }
}
