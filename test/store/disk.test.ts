import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execa, execaSync } from 'execa';
import { fixtureJson, releasedFolder } from '../release/fixtures.js';
import { environmentIn, root } from '../support/cli.js';

// Permissions do not hold for root, so these mount file systems that only their own processes see.
const unshare = ['--mount', ...(process.getuid() === 0 ? [] : ['--map-root-user'])];
const testWithMounts = execaSync('unshare', [...unshare, 'true'], { reject: false }).failed ? test.skip : test;

function inOwnMounts(folder, script) {
  const env = environmentIn(folder, { DIST: join(root, 'dist') });
  const whole = `ccforge() { node "$DIST/cli/main.js" "$@"; }\n${script}`;
  return execa('unshare', [...unshare, 'sh', '-ec', whole], { cwd: folder, env, extendEnv: false, all: true });
}

testWithMounts('status, show, export and report read a read-only home, even of an older format', async () => {
  const folder = await releasedFolder('finished');
  const { stdout, stderr } = await inOwnMounts(
    folder,
    `mount --bind -o ro home home
     for command in status show export report; do ccforge $command plain --json; done
     ccforge cancel plain || true`,
  );
  const { status, show, export: exported } = fixtureJson('printed.json.gz').plain;
  const report = { report: join(folder, 'plain.html') };
  expect(stdout.split('\n').map((line) => JSON.parse(line))).toMatchObject([status, show, exported, report]);
  expect(existsSync(report.report)).toBe(true);
  expect(stderr).toMatch(/store\.sqlite is read-only/);
});

const writeToFullDisk = `
  const { openStore } = await import(process.env.DIST + '/store/open.js');
  const { db, close } = await openStore();
  child_process.spawnSync('sh', ['-c', 'cat /dev/zero > home/ballast']);
  const write = (change) => change.updateTable('campaigns').set({ reason: 'x'.repeat(1e5) }).execute();
  await db.transaction().execute(write).catch((error) => console.log(error.message));
  await close();`;

testWithMounts('a full disk is named, in a transaction and at the start, and the store can still be read', async () => {
  const folder = await releasedFolder('finished');
  const { all } = await inOwnMounts(
    folder,
    `mv home saved && mkdir home && mount -t tmpfs -o size=4m tmpfs home && cp saved/* home
     node -e "(async () => { $(cat <<'END'\n${writeToFullDisk}\nEND\n) })()"
     cat /dev/zero 2>/dev/null >> home/ballast || true
     ccforge delete plain --yes || true
     ccforge list --json`,
  );
  const named = expect.stringMatching(/The disk that holds \S+ is full\. Free some space/);
  expect(all.split('\n')).toEqual([named, named, ...Array(3).fill(expect.stringContaining('"state":"finished"'))]);
});
