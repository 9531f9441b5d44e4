import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { ccforgeIn, jsonOf, until, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { constantReply, crashingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const apis = ['chat', 'responses', 'messages'];
const traces = ['aardvark', 'bandicoot', 'capybara', 'dugong'];
const folder = scratch({ 'traces/.keep': '', 'seen/.keep': '' });
const ccforge = ccforgeIn(folder);

const recording = onSendReply('CCFORGE_RECORD("Phase", 41 + 1); Connection->Stats.Send.CongestionCount *= 1.0;');
const unsetMember = `${onSendReply('Connection->Stats.Send.CongestionCount += Cc->Bbr.Extra;')}
ADD MEMBER TO \`QUIC_CONGESTION_CONTROL_BBR\`:\n\`\`\`c\nuint32_t Extra;\n\`\`\`\n`;
const calls = {
  chat: [{ patch: constantReply('kCwndGain', 'Undeclared') }, { patch: constantReply('kCwndGain', 300) }],
  responses: [{ patch: crashingReply }, { patch: recording, overTime: true, toS: 1 }],
  messages: [{ patch: '' }, { patch: constantReply('kHighGain', 500) }, { patch: unsetMember }],
};
// It keeps a copy of all that it is given.
const command = `sed -i 's/kCwndGain = [^;]*;/kCwndGain = 400;/' bbr.c; ./measure --over-time > answer || exit 3
  cat $(ls -A) > ${folder}/seen/$CCFORGE_SEED; echo 'Note: <b>smaller</b> is better'`;

const turnOf = ({ messages }) => messages.filter(({ role }) => role === 'assistant').length;
const seen = () => readdirSync(join(folder, 'seen')).filter((name) => name !== '.keep');
let server, holding, first, second;

function query(sql) {
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  const rows = db.prepare(sql).all();
  db.close();
  return rows;
}

function writeTrace(name, mbps) {
  const rows = Array.from({ length: 12 }, (_, second) => `${second},${mbps * (1 + (second % 3) / 4)}`);
  writeFileSync(join(folder, `traces/${name}.csv`), `time_s,mbps\n${rows.join('\n')}\n`);
}

const campaignNamed = (name) =>
  writeCampaign(folder, {
    name,
    traces: [{ domain: 'slow', files: traces.map((trace) => `traces/${trace}.csv`), bdpBytes: 20_000 }],
    proposers: [
      ...apis.map((api) => ({ model: api, api, baseUrl: server.baseUrl, measurements: calls[api].length })),
      { command, measurements: 1 },
    ],
    require: { review: ['first-window', 'unset-member'] },
    search: { samples: 4, rounds: 0, parents: 3 },
    verify: { finalists: 1, holdOut: 0.25, backend: 'virtual' },
  });

async function finish(name) {
  const [result] = await jsonOf(ccforge('run', campaignNamed(name), '--json'));
  const given = seen().map((file) => readFileSync(join(folder, 'seen', file), 'utf8'));
  for (const file of seen()) rmSync(join(folder, 'seen', file));
  const { heldOut } = JSON.parse(query(`select setup from campaigns where name = '${name}'`)[0].setup);
  return { result, heldOut, given, requests: server.requests.splice(0) };
}

beforeAll(async () => {
  traces.forEach((name, index) => writeTrace(name, 1 + index / 4));
  server = await startModelServer((request) => {
    const turn = turnOf(request);
    if (holding && turn === 1) return new Promise(() => {});
    const next = calls[request.api][turn];
    return next ? { calls: [{ name: 'measure', arguments: next }] } : 'Done.';
  });
  holding = true;
  const doomed = ccforge('run', campaignNamed('first'));
  await until('each model is in its second turn', () => server.requests.length === 6, 150_000);
  await until('the command has replied', () => query('select * from replies').length > 0);
  doomed.kill('SIGKILL');
  await doomed;
  holding = false;
  first = await finish('first');
  for (const { trace } of first.heldOut) writeTrace(trace, 3.21);
  second = await finish('second');
}, 400_000);
afterAll(() => server.close());

const answersTo = (api) =>
  first.requests
    .findLast((request) => request.api === api)
    .messages.flatMap(({ role, text }) => (role === 'tool' ? text : []));

test('a kill within a turn buys that turn again, and no other', () => {
  const turns = apis.map((api) =>
    first.requests
      .filter((each) => each.api === api)
      .map(turnOf)
      .join(),
  );
  expect(turns).toEqual(['0,1,1,2', '0,1,1,2', '0,1,1,2,3']);
  expect(first.result).toMatchObject({ state: 'finished', generated: 4, compiled: 4 });
  expect(first.result.ranking).toEqual(second.result.ranking);
});

test('an answer has the error, the crash or the figures, with findings and recorded values', () => {
  expect(answersTo('chat')).toEqual([
    expect.stringMatching(/^It does not compile\.\nbbr\.c:\d+:\d+: error: .Undeclared/),
    expect.stringMatching(
      /Gain over the parent \S+, 95% interval \S+ to \S+[^]*queue 0\.5 BDP[^]*queue 1 BDP: \d[^]*call 2 of 2/,
    ),
  ]);
  expect(answersTo('responses')).toEqual([
    expect.stringMatching(/^It cannot win, since a run ended as crashed on condition 1 \(slow, RTT 100 ms/),
    expect.stringMatching(/bbr\.c:\d+: floating-point[^]*\| Phase\n[^]*\n1 \|.* \| 42\n\nThat was/),
  ]);
  expect(answersTo('messages')[0]).toContain('exactly as the parent');
  expect(answersTo('messages')[2]).toMatch(
    /^A broken requirement.*unset-member[^]*over the version of call 2, the best before it: \S+, 95%[^]*best version so far is that of call 2/,
  );
});

test('no trace is named, and other held-out traces change no request and nothing in the folder', () => {
  const sent = ({ requests, given }) => [...requests.map(({ body }) => JSON.stringify(body)), ...given];
  expect(first.given).toEqual([expect.stringContaining('A download on condition')]);
  expect(first.given[0]).not.toContain('UPDATE FUNCTION');
  for (const secret of [...traces, folder, ...first.heldOut.map(({ scheduleHash }) => scheduleHash.slice(0, 8))]) {
    expect(sent(first).filter((text) => text.includes(secret))).toEqual([]);
  }
  expect(second.heldOut.map(({ trace }) => trace)).toEqual(first.heldOut.map(({ trace }) => trace));
  expect(second.heldOut[0].scheduleHash).not.toBe(first.heldOut[0].scheduleHash);
  expect(new Set(sent(second))).toEqual(new Set(sent(first)));
});

test('only replies become candidates, and a call is counted among the evaluations', () => {
  expect(first.result.candidates).toBe(4);
  const tasks = query("select * from tasks where campaign = 'first' and phase = 'conversation'");
  // Stock and six versions, each on two seeds of six conditions.
  expect(tasks.map(({ evaluations }) => evaluations)).toEqual(Array(14).fill(6));
});

test('the dry run comes close to the count of evaluations, and counts every turn', async () => {
  const [estimate] = await jsonOf(ccforge('run', campaignNamed('second'), '--dry-run', '--json'));
  expect(estimate).toMatchObject({ calls: second.requests.length, measureCalls: 8 });
  expect(Math.abs(estimate.evaluations / second.result.evaluations - 1)).toBeLessThan(0.2);
});

test('show and the report give a conversation as text', async () => {
  const { stdout } = await ccforge('show', 'first', '0:3');
  expect(stdout).toMatch(
    /Call 1 measures.*\n> diff[^]*Call 1 is answered\n> Objective[^]*left this note\n> <b>smaller/,
  );
  expect(readFileSync(first.result.report, 'utf8')).toMatch(/The conversation that gave[^]*Call 1 is answered/);
});
