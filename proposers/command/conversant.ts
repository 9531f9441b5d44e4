import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { OverTime } from '../../campaign/conversation.ts';
import { shellQuoted } from '../../campaign/shell-quote.ts';
import { type Source, targets } from '../../campaign/source.ts';
import { toPatch } from '../../candidates/patch/diff.ts';
import { answerSection } from '../brief/brief.ts';
import { earlierWorkSection } from '../conversation/brief.ts';
import type { Conversant, LiveCalls, TakenTurn, TurnRequest } from '../conversation/conversant.ts';
import { callPollMs } from '../conversation/live-calls.ts';
import { overTimeOf } from '../conversation/over-time.ts';
import { ProposerFault } from '../proposer.ts';
import { briefFile, CommandFolder, type FolderCall, notCounted } from './folder.ts';
import { invoke, withoutKeys } from './invoke.ts';
import { type CommandProposerConfig, programPathOf } from './kind.ts';

const usage = 'Usage: ./measure [--over-time] [--condition N] [--from SECONDS] [--to SECONDS]';
const help = `It measures the two source files as they are. ${briefFile} explains the options.`;
const exitCodes = { answered: 0, refused: 1, notTaken: 2 };

function instructions({ target }: Source): string {
  const { code, header } = targets[target];
  return `You are in a folder that holds the source as ${code} and ${header}, and this text as ${briefFile}. Work only there. Edit those two files in place, and put no edits in your answer: as you leave them, they are your reply. So put your best version back before you end, and keep copies under other names to go back to.

- \`./measure\` measures the two files as they are. Unchanged, they give the parent's figures. It exits with 1 once the quota is used up.
- \`./measure --over-time\` adds the run in which they do worst. \`--condition N\` picks another by the number that answers give it, and \`--from S --to S\` looks closer at those seconds.`;
}

/** The run that the arguments ask for, or what is wrong with them. */
function overTimeIn(args: string[]): OverTime | null | string {
  const text = { type: 'string' } as const;
  const options = { 'over-time': { type: 'boolean' }, condition: text, from: text, to: text } as const;
  const names = { condition: '--condition', fromS: '--from', toS: '--to' };
  try {
    const { values } = parseArgs({ args, options });
    return overTimeOf(values['over-time'], { condition: values.condition, fromS: values.from, toS: values.to }, names);
  } catch (error) {
    return (error as Error).message.replace(/\.?(\n[^]*)?$/, '.');
  }
}

/** A program that is named by a relative path lies in `cwd`, though it runs elsewhere. */
function withProgramFound(config: CommandProposerConfig): CommandProposerConfig {
  const { command, cwd } = config;
  const program = programPathOf(config);
  if (!program || !existsSync(resolve(cwd, program))) return config;
  const path = resolve(cwd, program);
  if (typeof command !== 'string') return { ...config, command: [path, ...command.slice(1)] };
  return { ...config, command: shellQuoted(path) + command.slice(program.length) };
}

/** Answers the runs of `./measure`, one at a time, until the command has `ended`. Returns their exit codes. */
async function serve(
  folder: CommandFolder,
  { measure }: LiveCalls,
  patchTo: (files: Source) => string,
  ended: AbortSignal,
): Promise<number[]> {
  async function answerTo({ args, files }: FolderCall): Promise<[exitCode: number, text: string]> {
    if (args.includes('--help') || args.includes('-h')) return [exitCodes.answered, `${usage}\n${help}`];
    const overTime = overTimeIn(args);
    if (typeof overTime === 'string') return [exitCodes.notTaken, `${overTime} ${notCounted}\n${usage}`];
    if (typeof files === 'string') return [exitCodes.notTaken, `${files} ${notCounted}`];
    const { refused, text } = await measure({ patch: patchTo(files), overTime }, ended);
    return [refused ? exitCodes.refused : exitCodes.answered, text];
  }

  const given: number[] = [];
  while (!ended.aborted) {
    const call = await folder.nextCall().catch(() => undefined);
    if (call) {
      // The cause may name the store, which is none of the command's business.
      const [exitCode, text] = await answerTo(call).catch(() => [exitCodes.notTaken, 'It failed. Try again.'] as const);
      given.push(exitCode);
      // The command may have removed its folder.
      await call.answer(exitCode, text).catch(() => undefined);
    } else await sleep(callPollMs);
  }
  return given;
}

/** A program that edits the parent's files in a folder of its own, and runs `./measure` there. Its run is one turn. */
export function commandConversant(config: CommandProposerConfig, hasReplied: () => Promise<boolean>): Conversant {
  const textOf: Conversant['textOf'] = (conversation) => conversation.prompt + earlierWorkSection(conversation);

  async function runIn(folder: CommandFolder, request: TurnRequest): Promise<TakenTurn> {
    const { conversation, parent, seed, signal, live } = request;
    const patchTo = (files: Source): string => withoutKeys(config, toPatch(parent, files));
    const ended = new AbortController();
    const serving = serve(folder, live, patchTo, ended.signal);
    const { stdout, problem, exited, ran, quote } = await invoke(
      withProgramFound(config),
      { prompt: textOf(conversation), seed, signal },
      { cwd: folder.path, keepsOnlyEnd: true },
    ).finally(() => ended.abort());
    const given = await serving;
    // A script may well end with the exit code of a `./measure` that was refused.
    const failure = exited && given.includes(exitCodes.refused) ? undefined : problem;
    if (failure) {
      signal.throwIfAborted();
      const message = `The command ${failure}${quote}.`;
      if (await live.hasVersion()) return { text: stdout, failure: message };
      const hint = given.length === 0 && exited ? ' It runs in a new folder, so name its files by absolute paths.' : '';
      throw new ProposerFault(message + hint, { heals: ran && (await hasReplied()), billed: ran });
    }
    const files = await folder.files();
    if (typeof files === 'string') return { text: stdout, cut: true, cutReason: files };
    const leftPatch = patchTo(files);
    if (leftPatch !== '' || given.length > 0) return { text: stdout, leftPatch };
    const cutReason = `The command neither changed its files nor ran ./measure${quote}. Allow it to do both.`;
    return { text: stdout, cut: true, cutReason };
  }

  return {
    instructions,
    taskOf: (prompt, { target }) => prompt.replace(`${answerSection(targets[target].code)}\n\n`, ''),
    textOf,
    async takeTurn(request) {
      const folder = await CommandFolder.create(request.parent, textOf(request.conversation));
      // What a command has made impossible to remove must not cost its reply.
      return runIn(folder, request).finally(() => folder.remove().catch(() => undefined));
    },
  };
}
