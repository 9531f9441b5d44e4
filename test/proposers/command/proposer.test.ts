import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { commandProposer } from '../../../proposers/command/proposer.ts';
import { parseCampaign } from '../../../campaign/read-campaign.ts';
import { root, stillAlive, until } from '../../support/cli.js';
import { scratch } from '../../support/scratch.ts';

const folder = scratch({ 'agent.sh': 'printf "%s|%s|" "$1" "$CCFORGE_SEED"; cat' });
const traces = [{ domain: 'd', files: 'd' }];
const configOf = (entry, rest = {}) => parseCampaign({ traces, proposers: [entry], ...rest }, folder).proposers[0];
const ask = (entry, { prompt = 'Hello', hasReplied = false, signal = new AbortController().signal } = {}) =>
  commandProposer(configOf(entry), async () => hasReplied).propose({ prompt, seed: 7, signal });

const sleeper = (file) => `sleep 100 & echo $! > ${file}.new; mv ${file}.new ${file}`;
async function sleeperIn(file) {
  await until('the command has started', () => existsSync(join(folder, file)));
  return [{ pid: Number(readFileSync(join(folder, file), 'utf8')), command: 'sleep' }];
}
const gone = (processes) => until('its processes are gone', () => stillAlive(processes).length === 0, 10_000);

afterEach(() => ['OWN_KEY', 'OTHER_KEY'].forEach((name) => delete process.env[name]));

test("it runs in the campaign file's folder, and neither the prompt nor a listed argument meets a shell", async () => {
  const prompt = `$(touch expanded) \`id\` é ${'x'.repeat(200_000)}`;
  expect(await ask({ command: ['sh', 'agent.sh', '$HOME; *'] }, { prompt })).toEqual({
    text: `$HOME; *|7|${prompt}`,
    cut: false,
  });
  expect((await ask({ command: 'tr a-z A-Z | rev' })).text.trim()).toBe('OLLEH');
});

test('it gets its own keys and no other, and a key that it echoes is not kept', async () => {
  Object.assign(process.env, { OWN_KEY: 'own-secret-value', OTHER_KEY: 'other-secret-value' });
  const { text } = await ask({ command: 'env', keyEnv: ['OWN_KEY'] });
  expect(text).toContain('OWN_KEY=[key]');
  expect(text).not.toContain('OTHER_KEY');
  await expect(ask({ command: 'echo bad $OWN_KEY >&2; exit 1', keyEnv: ['OWN_KEY'] })).rejects.toThrow('(bad [key])');
});

test.each([
  [{ command: 'echo busy >&2; exit 3' }, /exited with 3 \(busy\)/, true],
  [{ command: 'true' }, /wrote no reply/, true],
  [{ command: 'echo half; sleep 100', timeoutS: 0.05 }, /did not end within 0.05 s/, true],
  [{ command: ['no-such-program'] }, /exited with 127.*no-such-program/, false],
  [{ command: 'cat', cwd: 'absent' }, /absent, is not on this host/, false],
  [{ command: 'cat', keyEnv: ['OWN_KEY'] }, /needs OWN_KEY/, false],
])('%j fails, and stops a command that has never replied', async (entry, message, healsLater) => {
  const fault = (heals) => ({ message: expect.stringMatching(message), details: { heals } });
  await expect(ask(entry)).rejects.toMatchObject(fault(false));
  await expect(ask(entry, { hasReplied: true })).rejects.toMatchObject(fault(healsLater));
});

test('a reply without end is cut', async () => {
  const { text, cut } = await ask({ command: 'yes' });
  expect([text.length, cut]).toEqual([2 ** 20, true]);
});

test('nothing of it is left when it ends, or when the worker stops', async () => {
  expect((await ask({ command: `${sleeper('ended')}; echo done` })).text).toBe('done\n');
  await gone(await sleeperIn('ended'));
  const stopping = new AbortController();
  const asking = ask({ command: `${sleeper('stopped')}; wait` }, { signal: stopping.signal }).catch((error) => error);
  const processes = await sleeperIn('stopped');
  stopping.abort();
  expect((await asking).name).toBe('AbortError');
  await gone(processes);
});

test('nothing of it is left when the worker is killed', async () => {
  const invocation = { argv: ['sh', '-c', `${sleeper('killed')}; wait`], cwd: folder, input: '' };
  const script = `const { runCommand } = await import('./dist/proposers/command/run.js');
    await runCommand({ ...${JSON.stringify(invocation)}, signal: new AbortController().signal });`;
  const worker = execa('node', ['--input-type=module', '-e', script], { cwd: root, reject: false });
  const processes = await sleeperIn('killed');
  await until('it sleeps', () => stillAlive(processes).length === 1);
  worker.kill('SIGKILL');
  expect((await worker).signal).toBe('SIGKILL');
  await gone(processes);
});

test('a key in the command, or a budget without its price, is a mistake', () => {
  expect(() => configOf({ command: 'agent --key=sk-A1b2C3d4E5f6G7h8I9j0K1l2' })).toThrow(/seems to hold a key/);
  expect(() => configOf({ command: 'agent' }, { budget: { usd: 1 } })).toThrow(/usdPerReply is needed/);
  expect(() => configOf({ command: [] })).toThrow(/command/);
});
