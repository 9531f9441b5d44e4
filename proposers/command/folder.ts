import { constants } from 'node:fs';
import { open, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Source, targets } from '../../campaign/source.ts';
import { maxReplyBytes } from '../../candidates/apply.ts';
import { plain } from '../../candidates/reply/answer.ts';
import { removeFolder, scratchFolder } from '../../emulator/toolchain/scratch.ts';

export const briefFile = 'BRIEF.md';
export const notCounted = 'The call was not counted.';

/** One run of `./measure`: its arguments, and the files as they were then or why they cannot be read. */
export interface FolderCall {
  args: string[];
  files: Source | string;
  answer(exitCode: number, text: string): Promise<void>;
}

// Calls and answers are files of the folder, since an agent's sandbox may allow nothing else, not even a local socket.
const measureScript = (code: string, header: string): string => `#!/bin/sh
# Measures ${code} and ${header} as they are now. ${briefFile} has the options. It exits with 1 once the quota is used up.
cd "$(dirname "$0")" && call=$(mktemp .call-XXXXXXXX) || exit 2
trap 'rm -f "$call" "$call".*' EXIT
cp ${code} "$call.code" && cp ${header} "$call.header" ||
  { echo "It needs both ${code} and ${header}. ${notCounted}" >&2; exit 2; }
printf '%s\\n' "$@" > "$call" && mv "$call" "$call.asked" || exit 2
until [ -f "$call.answer" ]; do
  [ -f "$call.code" ] || exit 2
  sleep 0.1
done
tail -n +2 "$call.answer"
exit "$(head -n 1 "$call.answer")"
`;

/** An editor's line ends or byte order mark would make a diff of every line. */
function writtenLike(original: string, edited: string): string {
  const text = plain(edited);
  if (text === plain(original)) return original;
  return original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
}

/** The new folder in which a command measures. It lies apart from the campaign, and holds nothing of its traces. */
export class CommandFolder {
  private constructor(
    readonly path: string,
    private readonly parent: Source,
  ) {}

  static async create(parent: Source, brief: string): Promise<CommandFolder> {
    const path = await scratchFolder(tmpdir(), `ccforge-${hostname()}-`);
    const { code, header } = targets[parent.target];
    await writeFile(join(path, code), parent.code);
    await writeFile(join(path, header), parent.header);
    await writeFile(join(path, briefFile), brief);
    await writeFile(join(path, 'measure'), measureScript(code, header), { mode: 0o755 });
    return new CommandFolder(path, parent);
  }

  /** The two files as they are now, or why they cannot be read. */
  files(names: Record<'code' | 'header', string> = targets[this.parent.target]): Promise<Source | string> {
    const { code, header } = targets[this.parent.target];
    return Promise.all([this.read(names.code), this.read(names.header)]).then(
      ([codeText, headerText]) => ({
        ...this.parent,
        code: writtenLike(this.parent.code, codeText),
        header: writtenLike(this.parent.header, headerText),
      }),
      () => `${code} and ${header} must both be plain files of at most ${maxReplyBytes} bytes.`,
    );
  }

  /** Takes one of the calls that wait, if there is any. */
  async nextCall(): Promise<FolderCall | undefined> {
    const names = await readdir(this.path).catch(() => []);
    const call = names.flatMap((name) => /^(\.call-\w+)\.asked$/.exec(name)?.[1] ?? [])[0];
    if (!call) return undefined;
    const stem = join(this.path, call);
    const args = await this.read(`${call}.asked`).catch(() => '');
    await rm(`${stem}.asked`, { recursive: true, force: true });
    return {
      args: args.split('\n').filter(Boolean),
      files: await this.files({ code: `${call}.code`, header: `${call}.header` }),
      async answer(exitCode, text) {
        await writeFile(`${stem}.answering`, `${exitCode}\n${text}\n`, { flag: 'wx' });
        await rename(`${stem}.answering`, `${stem}.answer`);
      },
    };
  }

  remove(): Promise<void> {
    return removeFolder(this.path);
  }

  /** A link would let a confined command have any file read for it, and a pipe would never end. */
  private async read(name: string): Promise<string> {
    const file = await open(join(this.path, name), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const stats = await file.stat();
      if (!stats.isFile() || stats.size > maxReplyBytes) throw new RangeError(`${name} is no source file.`);
      return await file.readFile('utf8');
    } finally {
      await file.close();
    }
  }
}
