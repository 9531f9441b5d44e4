import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { execa } from 'execa';
import { toPatch } from '../../candidates/patch/diff.ts';
import { msquicFolder } from '../../emulator/toolchain/msquic.ts';
import { atEndOf, member, patched } from '../candidates/patched.ts';
import { ccforgeIn, jsonOf, root, writeCampaign } from '../support/cli.js';
import { notify } from '../support/links.ts';
import { scratch } from '../support/scratch.ts';

const patchOf = async (...edits) => toPatch(await patched([]), await patched(edits));
const gain = (value) => ['kCwndGain = GAIN_UNIT * 2;', `kCwndGain = ${value};`];
const ledger = [member('uint32_t Debt;'), atEndOf('CongestionControlOnDataLost', 'Bbr->CwndGain -= ++Bbr->Debt & 1;')];
const gitEnvironment = (folder) => ({ GIT_CONFIG_GLOBAL: join(folder, 'gitconfig'), GIT_CONFIG_NOSYSTEM: '1' });
const noAuthor = { GIT_AUTHOR_NAME: undefined, GIT_AUTHOR_EMAIL: undefined, EMAIL: undefined };

test('the example leaves with no leftover arithmetic and the same records, and its faults are named', async () => {
  const { stdout, stderr } = await ccforgeIn(scratch())(
    'export',
    '--patch',
    join(root, 'examples/two-hours/winner.patch'),
  );
  expect(stdout).toMatch(/^diff --git[^]*\n\+ +Cc->Bbr.CwndGain = kHighGain \/ 3;\n/);
  expect(stdout).not.toMatch(/^\+.*(\dLL|ln\(2\))/m);
  expect(stderr).toContain('Tidied the arithmetic: the records are identical.');
  expect(stderr).toMatch(/bbr\.h:\d+: unset-member: LedgerDebt is .*not cleared by Reset/);
});

test('git am takes the mail whole, whatever its reply and its author say', async () => {
  // Each of these comes to stand at the start of a line.
  const prose = ['Subject: other\u001b[2J', '--- a', 'Index: x', `${'-->8'.repeat(8)}.`].join(` ${'x'.repeat(67)} `);
  const constant = (name, value) =>
    `UPDATE VARIABLE \`${name}\`:\n\`\`\`c\nconst uint32_t ${name} = ${value};\n\`\`\`\n`;
  const folder = scratch({
    'reply.md': `${prose}\n${constant('kHighGain', '(GAIN_UNIT * 2) * 5LL / 8')}${constant('kProbeRttTimeInUs', 9000)}`,
    'own.yaml':
      '[{ name: "a\\n--- b", seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 6 }, flows: [{ workload: bulk }] }]',
    gitconfig: '',
  });
  const env = { ...gitEnvironment(folder), ...noAuthor };
  const exportMail = () =>
    ccforgeIn(folder, env)('export', '--patch=reply.md', '--mail', '--scenarios=own.yaml', '--json');
  expect(await exportMail()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('git config --global user.name'),
  });
  writeFileSync(join(folder, 'gitconfig'), '[user]\nname = Tést, the user\nemail = user@example.org\n');
  const [{ mail, patch }] = await jsonOf(exportMail());

  const cwd = join(folder, 'msquic');
  cpSync(join(await msquicFolder(notify), 'src/core'), join(cwd, 'src/core'), { recursive: true });
  const git = async (args, input) => (await execa('git', args, { cwd, env, input })).stdout;
  for (const args of ['init', 'add .', 'commit -m Stock']) await git(args.split(' '));
  await git(['am', '--scissors'], mail);
  const [author, subject, ...body] = (await git(['log', '-1', '--format=%an <%ae>%n%s%n%b'])).split('\n');
  expect([author, subject]).toEqual([
    'Tést, the user <user@example.org>',
    'BBR: Change kHighGain and kProbeRttTimeInUs',
  ]);
  const message = body.join(' ').replace(/ +/g, ' ');
  expect(message).toMatch(/^This changes the BBR.* kHighGain goes from .* \+ 1 to GAIN_UNIT \* 5 \/ 4\./);
  expect(message).toMatch(/Subject: other.*Index: x/);
  expect(message).toMatch(
    /kHighGain = [^;]*; throughput .*queue delay -\d+\.\d%.*= 9000; It changes none of these runs/,
  );
  expect(message).toMatch(
    /the patch (passes|fails) against stock.*ccforge compare change\.patch --scenarios own\.yaml/,
  );

  writeFileSync(join(folder, 'plain.patch'), patch);
  writeFileSync(join(folder, 'change.patch'), `${await git(['format-patch', '-1', '--stdout'])}\n`);
  const [plain, again] = await jsonOf(ccforgeIn(folder)('check', 'plain.patch', 'change.patch', '--json'));
  expect(again).toMatchObject({ status: 'ok', sourceHash: plain.sourceHash, findings: [] });
});

test('a patch that gives no records to compare leaves untidied, with a notice', async () => {
  const crash = atEndOf('CongestionControlOnDataSent', 'Bbr->Unread++; Bbr->CwndGain /= Bbr->CycleStart;');
  const folder = scratch({ 'crash.patch': await patchOf(member('int Unread;'), crash) });
  const { stdout, stderr, exitCode } = await ccforgeIn(folder)('export', '--patch', 'crash.patch');
  expect([exitCode, stdout]).toEqual([0, readFileSync(join(folder, 'crash.patch'), 'utf8')]);
  expect(stderr).toMatch(/The patch is left untidied\..*divided by zero/);
});

test('require.review refuses the candidates with the kinds of finding that it lists', async () => {
  const folder = scratch({
    'saved/a.patch': await patchOf(...ledger),
    'saved/b.patch': await patchOf(gain('256 * 1.5')),
  });
  const search = { samples: 2, rounds: 0 };
  const campaign = { proposers: [{ replies: 'saved' }], require: { review: ['unset-member'] }, search };
  const ccforge = ccforgeIn(folder);
  const started = await ccforge(
    'run',
    writeCampaign(folder, { ...campaign, search: { ...search, start: ['saved/a.patch'] } }),
  );
  expect(started.stderr).toMatch(/a\.patch is refused: require\.review rules out bbr\.h:\d+: unset-member: Debt/);
  const [{ generated, compiled, patch }] = await jsonOf(ccforge('run', writeCampaign(folder, campaign), '--json'));
  expect([generated, compiled]).toEqual([2, 1]);
  expect(readFileSync(patch, 'utf8')).not.toContain('Debt');
});

test("a patch in a campaign's place gets a hint", async () => {
  expect((await ccforgeIn(scratch({}))('export', 'my.patch')).stderr).toContain('export --patch my.patch');
});
