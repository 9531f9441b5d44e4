import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findTemporal, openTemporal } from '../../../workers/temporal/connect.ts';
import { lastServer, runningServer } from '../../../workers/temporal/server-record.ts';
import { scratch } from '../../support/scratch.ts';
import { isolateTemporalSettings } from '../../support/temporal-settings.ts';

const cleanups = [];
let home;

isolateTemporalSettings();
beforeEach(() => void (home = join(scratch(), 'a "home" $x')));
afterEach(async () => {
  for (const cleanup of cleanups.splice(0)) await cleanup();
  await until(() => processesOfHome().length === 0);
});

async function open(notify = () => {}) {
  const temporal = await openTemporal({ home, notify });
  cleanups.push(temporal.close);
  return temporal;
}

async function startOwner() {
  const owner = execa('node', ['test/support/temporal-owner.js', home], { detached: true, reject: false });
  cleanups.push(() => owner.kill('SIGKILL'));
  await Promise.race([once(owner.stdout, 'data'), owner.then(({ stderr }) => Promise.reject(new Error(stderr)))]);
  return { owner };
}

async function until(holds) {
  for (let polls = 0; polls < 2000 && !holds(); polls++) await sleep(20);
  expect(holds()).toBeTruthy();
}

function processesOfHome() {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(join(home, 'temporal.db'));
    } catch {
      return false;
    }
  });
}

const startWorkflow = ({ client }) => client.workflow.start('any', { workflowId: 'kept', taskQueue: 'nobody' });
const workflowState = async ({ client }) => (await client.workflow.getHandle('kept').describe()).status.name;

describe('the embedded server', () => {
  test('has a UI, a long retention and no keys, and keeps its ports and history', async () => {
    process.env.OPENAI_API_KEY = 'private';
    const first = await open();
    const { config } = await first.client.workflowService.describeNamespace({ namespace: first.namespace });
    expect(Number(config.workflowExecutionRetentionTtl.seconds)).toBe(90 * 24 * 3600);
    expect(readFileSync(`/proc/${lastServer(home).pid}/environ`, 'utf8')).not.toContain('private');
    const settings = await (await fetch(`${first.uiUrl}/api/v1/settings`)).json();
    // A UI from before its news feed has no such setting.
    expect({ DisableNewsFetch: true, ...settings }).toMatchObject({
      DisableNewsFetch: true,
      Version: expect.any(String),
    });
    await startWorkflow(first);
    await first.close();
    const second = await open();
    expect([second.embedded, second.uiUrl, await workflowState(second)]).toEqual([true, first.uiUrl, 'RUNNING']);
  });

  test('comes back on its port after SIGKILL, for the clients that are open', async () => {
    const notices = [];
    const temporal = await open((notice) => notices.push(notice));
    await startWorkflow(temporal);
    const before = lastServer(home);
    process.kill(before.pid, 'SIGKILL');
    await until(() => notices.some((notice) => notice.includes('running again')));
    expect(await workflowState(temporal)).toBe('RUNNING');
    expect(runningServer(home)).toMatchObject({ port: before.port, uiPort: before.uiPort });
  });

  test('is shared by commands that start at once, and outlasts either', async () => {
    const [one, other] = await Promise.all([open(), open()]);
    expect(other.uiUrl).toBe(one.uiUrl);
    // The server and its watchdog.
    expect(processesOfHome()).toHaveLength(2);
    await startWorkflow(one);
    await one.close();
    expect(await workflowState(other)).toBe('RUNNING');
  });

  test('ends with an owner that is killed, and is taken over by a remaining user', async () => {
    const { owner } = await startOwner();
    const remaining = await open();
    await startWorkflow(remaining);
    const before = lastServer(home);
    owner.kill('SIGKILL');
    await until(() => lastServer(home).pid !== before.pid);
    expect(processesOfHome()).not.toContain(String(before.pid));
    expect(await workflowState(remaining)).toBe('RUNNING');
  });

  test("misses the terminal's Ctrl-C", async () => {
    const { owner } = await startOwner();
    const { pid } = lastServer(home);
    const [, , processGroup] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    expect(Number(processGroup)).toBe(pid);
    process.kill(-owner.pid, 'SIGINT');
    expect(await owner).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('still answers') });
  });

  test('starts over a stale record, a taken port and a database whose first start was killed', async () => {
    const squatter = createServer().listen(0, '127.0.0.1');
    await once(squatter, 'listening');
    cleanups.push(() => squatter.close());
    const { port } = squatter.address();
    const record = JSON.stringify({ pid: process.pid, port, uiPort: port });
    home = scratch({ 'temporal.json': record, 'temporal.lock': '', 'temporal.db': '', 'temporal.db.unfinished': '' });
    expect(await findTemporal(home)).toBeUndefined();
    await startWorkflow(await open());
    expect(lastServer(home).port).not.toBe(port);
  });

  test('reports a damaged database, and leaves it alone', async () => {
    const damage = 'not a database '.repeat(100);
    home = scratch({ 'temporal.db': damage });
    await expect(open()).rejects.toThrow(/did not start a server: .*database.*temporal\.log/);
    expect(readFileSync(join(home, 'temporal.db'), 'utf8')).toBe(damage);
  });
});

test('findTemporal joins a running server, and neither starts nor stops one', async () => {
  expect(await findTemporal(home)).toBeUndefined();
  const owner = await open();
  const found = await findTemporal(home);
  await startWorkflow(found);
  await found.close();
  expect(await workflowState(owner)).toBe('RUNNING');
  await owner.close();
  expect(await findTemporal(home)).toBeUndefined();
  writeFileSync(join(home, 'temporal.json'), '{"pid":');
  expect(await findTemporal(home)).toBeUndefined();
});
