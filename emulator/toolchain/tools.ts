import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { UserError } from '../../campaign/user-error.ts';
import { capture } from './capture.ts';

const buildEssential = 'sudo apt-get install build-essential';

/** What the emulator is built with, and the command that installs each on Debian or Ubuntu. */
export const buildTools = {
  gcc: buildEssential,
  make: buildEssential,
  ld: buildEssential,
  readelf: buildEssential,
  perl: 'sudo apt-get install perl',
  tar: 'sudo apt-get install tar',
  prlimit: 'sudo apt-get install util-linux',
  flock: 'sudo apt-get install util-linux',
  cargo: 'sudo apt-get install cargo-web || sudo apt-get install cargo',
} as const;

export type BuildTool = keyof typeof buildTools;

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function requireTool(name: BuildTool): string {
  const path = findOnPath(name);
  if (path === undefined) throw new UserError(`${name} is not installed. Install it with: ${buildTools[name]}`);
  return path;
}

// Tools get what they need to find their files and registries, and so never a model's key.
const toolVariables = /^(PATH|HOME|TMPDIR|SSL_CERT_\w+|(CARGO|RUSTUP|PIP|PYENV|XDG)_\w+|(HTTPS?|ALL|NO)_PROXY)$/i;

export function toolEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => toolVariables.test(name)));
}

export function toolFailure(name: BuildTool, cwd: string, output: string): UserError {
  const lastLines = output.trimEnd().split('\n').slice(-25).join('\n');
  return new UserError(`${name} failed in ${cwd}. \`ccforge doctor\` checks this machine. It said:\n${lastLines}`);
}

export async function runTool(name: BuildTool, args: string[], cwd: string): Promise<string> {
  const { failed, stdout, all } = await capture(requireTool(name), args, { cwd, env: toolEnvironment() });
  if (failed) throw toolFailure(name, cwd, all);
  return stdout.trimEnd();
}
