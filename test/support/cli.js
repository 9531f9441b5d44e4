import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const quickSuite = join(root, 'test/support/quick-suite.yaml');

/** The environment of a user whose home is this folder, away from any Temporal server or store of the developer's. */
export function environmentIn(folder, env = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(TEMPORAL_|CCFORGE_(HOME|STORE)|npm_)/.test(name),
  );
  writeFileSync(join(folder, 'temporal.toml'), '');
  const own = { CCFORGE_HOME: join(folder, 'home'), TEMPORAL_CONFIG_FILE: join(folder, 'temporal.toml') };
  return { ...Object.fromEntries(inherited), ...own, ...env };
}

/** The built command, run in a folder. It resolves whatever the exit code. */
export function ccforgeIn(folder, env = {}) {
  const options = {
    cwd: folder,
    env: environmentIn(folder, env),
    extendEnv: false,
    reject: false,
    stripFinalNewline: false,
  };
  return (...args) => execa('node', [join(root, 'dist/cli/main.js'), ...args], options);
}

/** The JSON Lines of a command that must succeed. */
export async function jsonOf(command) {
  const { exitCode, stdout, stderr } = await command;
  if (exitCode !== 0) throw new Error(`ccforge exited with ${exitCode}:\n${stderr}`);
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export async function until(what, look, timeoutMs = 60_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(50)) {
    const seen = await look();
    if (seen) return seen;
  }
  throw new Error(`Gave up waiting until ${what}.`);
}

/** A whole campaign in a few seconds: slow links, short runs, no candidates but the replies', and a token scrutiny. */
export function writeCampaign(folder, changes = {}) {
  const campaign = {
    name: 'small',
    traces: [{ domain: 'slow', synthetic: { count: 3, meanMbps: 2 } }],
    load: { downloads: 1, downloadS: 3, requestsS: 2 },
    proposers: [{ offline: true }],
    screening: { pilots: 3, conditions: 2, confirm: 2 },
    controls: { tuned: false },
    challenge: { work: 0.01 },
    ...changes,
    verify: { suite: quickSuite, ...(changes.verify ?? { finalists: 0 }) },
    search: { passes: 0, strip: false, ...(changes.search ?? { samples: 8, rounds: 1, parents: 2, variants: 3 }) },
  };
  writeFileSync(join(folder, 'campaign.yaml'), JSON.stringify(campaign));
  return 'campaign.yaml';
}

function processTable() {
  return readdirSync('/proc').flatMap((name) => {
    try {
      const [, command, state, parent] = /\((.*)\) (\S) (\d+)/.exec(readFileSync(`/proc/${Number(name)}/stat`, 'utf8'));
      return state === 'Z' ? [] : [{ pid: Number(name), command, parent: Number(parent) }];
    } catch {
      return [];
    }
  });
}

/** The living processes that this one started, directly or not. */
export function descendantsOf(pid, table = processTable()) {
  return table.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, table)]);
}

export function stillAlive(processes) {
  return processTable().filter((now) =>
    processes.some(({ pid, command }) => pid === now.pid && command === now.command),
  );
}
