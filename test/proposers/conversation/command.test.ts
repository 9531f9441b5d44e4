import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { parseCampaign } from '../../../campaign/read-campaign.ts';
import { applyReply } from '../../../candidates/apply.ts';
import { proseOf } from '../../../candidates/reply/idea.ts';
import { betterVersionIn, transcriptOf } from '../../../candidates/transcript.ts';
import { traitsOf } from '../../../proposers/kinds.ts';
import { RequestScheduler } from '../../../proposers/scheduler.ts';
import { updateCampaign } from '../../../store/campaigns.ts';
import { deleteCampaign } from '../../../store/delete-campaign.ts';
import { campaignStatus } from '../../../store/status.ts';
import { until } from '../../support/cli.js';
import { conversingRound, stock } from '../../support/conversing.ts';
import { hasPostgres, startPostgres } from '../../support/postgres.js';
import { scratch } from '../../support/scratch.ts';

/** In the script, `gain N` edits the source, `m` measures and logs it, and `$OUT` is a folder that stays. */
async function roundWith(script, keys = {}, location = undefined) {
  const out = scratch({ log: '' });
  const command = `OUT=${out}
    gain() { sed -i "s/kCwndGain = [^;]*;/kCwndGain = $((500 + $1));/" bbr.c; }
    m() { ./measure "$@" >> $OUT/log; echo "exit $?" >> $OUT/log; }
    ${script}`;
  const round = await conversingRound([{ command, measurements: 2, ...keys }], {}, location);
  return { ...round, out, log: () => readFileSync(join(out, 'log'), 'utf8').split('\n').filter(Boolean) };
}

const gainOf = async ({ text }) =>
  Number(/kCwndGain = (\d+)/.exec((await applyReply(stock, text)).source.code)[1]) - 500;
const refusal = [expect.stringContaining('quota of 2 is used up'), 'exit 1'];

test('the folder holds the two files, the brief and ./measure, and the files that are left are the reply', async () => {
  const { converse, out, log } = await roundWith(`
    ls -A > $OUT/listing; pwd > $OUT/place; cp bbr.h $OUT; cmp - BRIEF.md || exit 9
    gain 9; m; m --what; gain 4; m --condition 3 --to 2.5; gain 1; m
    echo '// left' >> bbr.h; printf 'Idea: small\\nNote: nine was best\\n'`);
  const { calls, reply, note } = await converse();
  const read = (name) => readFileSync(join(out, name), 'utf8');
  expect(read('listing').trim().split('\n').sort()).toEqual(['BRIEF.md', 'bbr.c', 'bbr.h', 'measure']);
  expect([read('bbr.h'), existsSync(read('place').trim())]).toEqual([stock.header, false]);
  const usage = ["Unknown option '--what'. The call was not counted.", expect.stringContaining('Usage'), 'exit 2'];
  expect(log()).toEqual(['ok 0.009', 'exit 0', ...usage, 'ok 0.004', 'exit 0', ...refusal]);
  expect(calls.map(({ overTime }) => overTime)).toEqual([null, { condition: 3, toS: 2.5 }]);
  expect([await gainOf(reply), note]).toEqual([1, 'nine was best']);
  expect(reply.text).toMatch(/^Idea: small\n[^]*\+\/\/ left/);
});

test('calls at the same time keep to the quota, and a script may end with the refusal', async () => {
  const { converse, log } = await roundWith('gain 3; m & m & m & m & wait; gain 5; ./measure');
  const { calls, reply } = await converse();
  expect(
    log()
      .filter((line) => line.startsWith('exit'))
      .sort(),
  ).toEqual(['exit 0', 'exit 0', 'exit 1', 'exit 1']);
  expect([calls.length, await gainOf(reply)]).toEqual([2, 5]);
});

test.each([
  ['fails', 'exit 3', {}],
  ['times out', 'sleep 60', { timeoutS: 3 }],
  ['leaves a link for a file', 'mv bbr.c other.c; ln -s other.c bbr.c', {}],
])('a command that %s has its best version as the reply', async (_, end, keys) => {
  const { db, converse, warnings } = await roundWith(`gain 6; m; gain 2; ${end}`, keys);
  const { ending, reply } = await converse();
  expect([ending, await gainOf(reply)]).toEqual(['failed', 6]);
  expect(warnings).toEqual([expect.stringContaining('0:0 failed after measuring')]);
  expect((await campaignStatus(db, 'c')).notes).toContainEqual(expect.stringContaining('`ccforge show c 0:0`'));
});

test.each([
  ['unchanged', 'cp bbr.c old; gain 6; m; cp old bbr.c'],
  ['not compiling', 'gain 6; m; gain 2; echo "int a = Undeclared;" >> bbr.c'],
])('files that are left %s give way to the best version', async (_, script) => {
  const { converse } = await roundWith(script);
  expect(await gainOf((await converse()).reply)).toBe(6);
  expect((await converse(1)).prompt).toMatch(/which stood in, gained \+0\.006\. Its author left no note\. .*= 506/);
});

test('unchanged files do not give way to a version that loses', async () => {
  const { converse } = await roundWith('cp bbr.c old; gain -6; m; cp old bbr.c');
  expect((await converse()).reply.status).toBe('unparsed');
});

test.each([
  ['m', 'gained -0.002'],
  [':', 'was not measured'],
])("after %s, a note has the reply's own result, and the best version's apart", async (last, result) => {
  const { db, converse } = await roundWith(`gain 9; m; gain -2; ${last}; echo Note: lower`);
  await converse();
  expect((await converse(1)).prompt).toContain(`the reply ${result}: "lower" (Another version gained +0.009.)`);
  const transcript = await transcriptOf(db, { campaign: 'c', round: 0, slot: 0 });
  expect(betterVersionIn(transcript)).toContain(`call 1 gained +0.009 over the parent, and the reply ${result}.`);
});

test('other line ends and a byte order mark are no edits, and the idea is prose', async () => {
  const { converse } = await roundWith(
    String.raw`gain 3; sed -i 's/$/\r/; 1s/^/\xef\xbb\xbf/' bbr.c bbr.h; echo Idea: raise gain to 3`,
  );
  const { text } = (await converse()).reply;
  expect(text.match(/^[+-](?![+-]{2} ).*/gm)).toHaveLength(2);
  expect(proseOf(text).join()).toContain('raise gain to 3');
});

test('./measure names what is wrong with a call, and does not count it', async () => {
  const { converse, log } = await roundWith(
    'm --from 5 --to 2; m --condition 1.5; m --help; mv bbr.h h; m 2>> $OUT/log; mv h bbr.h',
  );
  expect((await converse()).calls).toEqual([]);
  expect(log().filter((line) => !/^(Usage|It measures|cp:)/.test(line))).toEqual([
    ...['--from (5) must be less than --to (2). The call was not counted.', 'exit 2'],
    ...[`--condition must be a condition's number, not "1.5". The call was not counted.`, 'exit 2', 'exit 0'],
    ...['It needs both bbr.c and bbr.h. The call was not counted.', 'exit 2'],
  ]);
});

test('a misplaced quota gets a true hint, and a missing program a warning', () => {
  const traces = [{ domain: 'd', synthetic: { count: 1, meanMbps: 1 } }];
  const parse = (proposer, more = {}) => parseCampaign({ name: 'c', traces, proposers: [proposer], ...more }, '/');
  expect(() => parse({ command: 'a', quota: 2 })).toThrow('The key for the quota is measurements.');
  expect(() => parse({ offline: true, measurements: 2 })).toThrow('Only a proposer with model or command');
  expect(() => parse({ command: 'a' }, { search: { measurements: 2 } })).toThrow('in its entry under proposers');
  const warningOf = (command) => traitsOf(parse({ command, measurements: 1 }).proposers[0]).warning();
  expect(warningOf('./nope.sh -x')).toContain('/nope.sh, is not on this host');
  expect(['bin/sh', 'nope', './measure'].map(warningOf)).toEqual([undefined, undefined, undefined]);
});

test('a command that does nothing, or cannot be found, is told the likely cause', async () => {
  const idle = await (await roundWith('echo I may not edit.')).converse();
  expect(idle.reply).toMatchObject({ status: 'unparsed', reason: expect.stringContaining('Allow it to do both') });
  const missing = await roundWith('sh agent.sh');
  expect((await missing.converse()).halt).toBe('stalled');
  expect((await missing.books()).stopped).toContain('It runs in a new folder');
});

test('a program with a relative path is found beside the campaign, and may print any amount', async () => {
  const cwd = scratch({
    'my agents/agent': 'sed -i s/kHighGain/kHigherGain/ bbr.c; yes | head -c 3000000; echo Note: end',
  });
  const { converse } = await conversingRound([{ command: './sh my', cwd: join(cwd, 'my agents'), measurements: 1 }]);
  writeFileSync(join(cwd, 'my agents/sh'), `#!/bin/sh\n. "$(dirname "$0")/agent"`, { mode: 0o755 });
  expect(await converse()).toMatchObject({
    note: 'end',
    reply: { text: expect.stringContaining('+const uint32_t kHigherGain') },
  });
});

test('after a kill it starts over, hears what it had found, and pays no call twice', async () => {
  const { converse, out, log } = await roundWith(
    'cp BRIEF.md $OUT; gain 6; m; [ -f $OUT/killed ] || { touch $OUT/killed; sleep 60; }; gain 2; m; m',
  );
  const scheduler = new RequestScheduler();
  const killed = expect(converse(0, { scheduler })).rejects.toThrow('aborted');
  await until('it has measured', () => existsSync(join(out, 'killed')));
  scheduler.abandon();
  await killed;
  expect((await converse()).calls).toHaveLength(2);
  expect(log()).toEqual(['ok 0.006', 'exit 0', 'ok 0.006', 'exit 0', 'ok 0.002', 'exit 0', ...refusal]);
  expect(readFileSync(join(out, 'BRIEF.md'), 'utf8')).toMatch(/You were interrupted[^]*kCwndGain = 506/);
});

test.each([
  ['a pause', (db) => updateCampaign(db, 'c', { state: 'paused' })],
  ['Ctrl-C', (_db, scheduler) => scheduler.close()],
])('after %s a command is asked to finish, and its reply is kept', async (_, stop) => {
  const { db, converse, out, log } = await roundWith('gain 6; m; until [ -f $OUT/go ]; do sleep 0.05; done; gain 2; m');
  const scheduler = new RequestScheduler();
  const conversing = converse(0, { scheduler });
  await until('it has measured', () => log().length === 2);
  await stop(db, scheduler);
  writeFileSync(join(out, 'go'), '');
  expect(await gainOf((await conversing).reply)).toBe(2);
  expect(log().slice(2)).toEqual([expect.stringContaining('the campaign is stopping'), 'exit 1']);
});

(hasPostgres ? test : test.skip)('PostgreSQL holds conversations, and they go with their campaign', async () => {
  const postgres = await startPostgres();
  try {
    const script = 'gain 6; m; printf "Note: a \\0 in it"';
    const { db, converse } = await roundWith(script, {}, await postgres.newDatabase());
    expect(await converse()).toMatchObject({ gain: 0.006, note: 'a \ufffd in it' });
    expect((await converse(1)).prompt).toContain('gained +0.006');
    const tables = ['conversations', 'turns', 'calls'];
    const counts = () =>
      Promise.all(tables.map(async (table) => (await db.selectFrom(table).selectAll().execute()).length));
    expect(await counts()).toEqual([2, 2, 2]);
    await deleteCampaign(db, 'c');
    expect(await counts()).toEqual([0, 0, 0]);
  } finally {
    await postgres.stop();
  }
});
