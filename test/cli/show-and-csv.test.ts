// One file, so that one campaign serves every way of reading its records.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { readMatrix } from '../../search/matrix/read-matrix.ts';
import { readVariances } from '../../search/matrix/read-variances.ts';
import { trialOf } from '../../search/trial.ts';
import { register } from '../../cli/show.ts';
import { writeCsv } from '../../report/csv.ts';
import { measurementKey } from '../../search/measurement-key.ts';
import { getCampaign } from '../../store/campaigns.ts';
import { getCandidate } from '../../store/candidates.ts';
import { addMeasurements, measurementsOf } from '../../store/measurements.ts';
import { openStore } from '../../store/open.ts';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { constantReply, crashingReply, onSendReply } from '../support/replies.js';
import { runCommand } from '../support/run-command.ts';
import { scratch } from '../support/scratch.ts';

const hostile = '\x1b]0;title\x07 \x1b[2J \x9b2J \u202eevil \u2066 back\rover';
const hostileCode = 'Connection->Stats.Send.CongestionCount++; // \u202eevil';
const folder = scratch({
  'replies/hostile.md': `${hostile}\nVerdict: forged\n${onSendReply(hostileCode)}`,
  'replies/gain.md': constantReply('kCwndGain', 400),
  'replies/same-gain.md': `Once more.\n${constantReply('kCwndGain', 400)}`,
  'replies/start.md': constantReply('kHighGain', 600),
  'replies/crash.md': crashingReply,
  'replies/uncompilable.md': onSendReply('Invented(Cc);'),
  'replies/prose.md': 'I would rather not.',
  'one/link.txt': '0 2\n10 2\n',
  'two/link.txt': '0 1\n1 3\n2 1\n10 1\n',
});
const [proposer, domain] = ['=HYPERLINK("x");@y', '-1+1'];
const ccforge = ccforgeIn(folder);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
let status, store, replies;

beforeAll(async () => {
  const file = writeCampaign(folder, {
    traces: [
      { domain: 'slow', synthetic: { count: 2, meanMbps: 2 } },
      ...['one', 'two'].map((files) => ({ domain, files, bdpBytes: 25_000 })),
    ],
    network: { queues: [1] },
    proposers: [{ replies: 'replies', name: proposer }],
    search: { samples: 7, rounds: 1, parents: 1, variants: 2 },
    screening: { method: 'paper', pilots: 3, conditions: 2, confirm: 2 },
    controls: { tuned: { InitialWindowPackets: [4, 16] } },
    verify: { finalists: 1, backend: 'virtual', holdOut: 0 },
  });
  [status] = await jsonOf(ccforge('run', file, '--json'));
  process.env.CCFORGE_STORE = join(folder, 'home/store.sqlite');
  store = await openStore();
  replies = await store.db.selectFrom('replies').selectAll().orderBy('round').orderBy('slot').execute();
});
afterAll(() => store?.close());

describe('show', () => {
  const show = (...args) => runCommand(register, ['show', 'small', ...args]);
  const shown = async (id) => JSON.parse(await show(id, '--json'));
  const placeOf = ({ round, slot }) => `${round}:${slot}`;
  const replyWith = (words) => replies.find(({ text }) => text.includes(words));

  test("by default it gives the best, with status's figures and its diff", async () => {
    const [best] = await jsonOf(ccforge('show', 'small', '--json'));
    const { id, round, proposer, ...score } = status.best;
    expect(best).toMatchObject({ id, round, proposer, status: 'ok', reported: score, failure: null });
    expect(best.verification).toEqual({ backend: 'virtual', ...status.verification.finalists[0] });
    expect(best.diff).toBe((await getCandidate(store.db, 'small', id)).patch);
    for (const other of [id.slice(0, 8).toUpperCase(), placeOf(best)]) expect(await shown(other)).toEqual(best);
    const text = await show();
    expect(text).toMatch(new RegExp(`^reported +[+]?${score.utility.toFixed(3)} `, 'm'));
    expect(text).toContain('Verified under virtual');
    expect(text).toContain(/^@@.*\n.*/m.exec(best.diff)[0]);
  });

  test('a later reply has its parents, and a repeat names the first', async () => {
    const child = replies.find(({ round }) => round === 1);
    const parent = replies.find(({ candidate }) => candidate === child.parent);
    expect((await shown(placeOf(child))).parents).toMatchObject([{ id: child.parent, round: 0, slot: parent.slot }]);
    const [first, second] = replies.filter(({ text }) => text.includes('kCwndGain = 400'));
    expect(await shown(placeOf(second))).toMatchObject({ reply: second.text, repeats: { round: 0, slot: first.slot } });
    expect(await shown(second.candidate)).toMatchObject({ reply: first.text, repeats: null, parents: [] });
  });

  test('it says why a reply failed, at each stage', async () => {
    expect(await shown(placeOf(replyWith('rather not')))).toMatchObject({ id: null, status: 'unparsed', diff: null });
    expect(await shown(replyWith('Invented').candidate)).toMatchObject({
      status: 'uncompilable',
      reason: expect.stringContaining('Invented'),
      diff: expect.stringMatching(/^\+ +Invented\(Cc\);$/m),
    });
    expect(await show(replyWith('7 / Zero').candidate)).toMatch(/^It cannot win: crashed .*divided by zero/m);
  });

  test("a model's text stays text", async () => {
    const place = placeOf(replyWith('forged'));
    const [text, json] = [await show(place), await show(place, '--json')];
    for (const output of [text, json]) expect(output).not.toMatch(/[^\P{Cc}\n\t]|\p{Bidi_Control}/u);
    expect(text.match(/^.*Verdict.*$/gm)).toEqual(['Verdict: ok', '> Verdict: forged']);
    expect(text).toMatch(/^\+.*\ufffdevil/m);
    expect(JSON.parse(json).reply).toContain(hostile.split('\r')[0]);
  });

  test.each([
    ['0:999', /has no reply 0:999/],
    ['0'.repeat(16), /has no candidate 0+\./],
    ['%', /neither a candidate's id nor ROUND:SLOT/],
    ['tuned', /export small tuned/],
  ])('%s is refused', (id, message) => expect(show(id)).rejects.toThrow(message));
});

describe('CSV', () => {
  const tablesOf = async (name) => {
    const paths = await writeCsv(store.db, name, join(scratch(), 'new'));
    const read = (path) => [basename(path, '.csv'), parse(readFileSync(path), { columns: true })];
    return { paths, ...Object.fromEntries(paths.map(read)) };
  };
  let tables;
  beforeAll(async () => (tables = await tablesOf('small')));

  test('candidates.csv has a row a reply, with the scores of its candidate', () => {
    const { candidates } = tables;
    expect(candidates.map((row) => [Number(row.round), Number(row.slot), row.status, row.candidate])).toEqual(
      replies.map(({ round, slot, status, candidate }) => [round, slot, status, candidate ?? '']),
    );
    expect(candidates.filter(({ first }) => first === '1')).toHaveLength(status.candidates);
    const best = candidates.find(({ candidate }) => candidate === status.best.id);
    expect([best.utility, best['utility:slow']].map(Number)).toEqual([
      status.best.utility,
      status.best.byDomain[0].utility,
    ]);
  });

  test("measurements.csv has each measurement once, and its utilities average to the campaign's", async () => {
    const { measurements } = tables;
    const campaign = await getCampaign(store.db, 'small');
    // The store also keeps stock's runs of the verification's suite.
    const links = [...campaign.conditions, ...campaign.heldOut].map((each) =>
      measurementKey(each, campaign.config.load),
    );
    const stored = await store.db.selectFrom('measurements').select('link').where('link', 'in', links).execute();
    expect(measurements).toHaveLength(stored.length);
    const utilityOf = (wanted) => {
      const rows = measurements.filter((row) => Object.entries(wanted).every(([key, value]) => row[key] === value));
      return mean(rows.map(({ utility }) => Number(utility)));
    };
    const { best, controls, verification } = status;
    const [finalist] = verification.finalists;
    expect(utilityOf({ subject: best.id, seeds: 'report' })).toBeCloseTo(best.utility, 9);
    expect(utilityOf({ role: 'cubic', seeds: 'report' })).toBeCloseTo(controls.cubic.utility, 9);
    expect(utilityOf({ setting: controls.tuned.setting, seeds: 'report' })).toBeCloseTo(controls.tuned.utility, 9);
    expect(utilityOf({ subject: finalist.id, seeds: 'verify' })).toBeCloseTo(finalist.againstStock.mean, 9);
    expect(new Set(measurements.map(({ role }) => role))).toEqual(
      new Set(['stock', 'cubic', 'repaired', 'tuned', 'candidate', 'grid']),
    );
  });

  test("what only another campaign measured is left out, even of this one's candidates", async () => {
    const campaign = await getCampaign(store.db, 'small');
    const { key, load } = trialOf(campaign, { phase: 'screen', replicate: 0, series: 0 });
    const keys = campaign.conditions.map((condition) => measurementKey(condition, load));
    const stock = await measurementsOf(store.db, campaign.controls.stockId, key, keys);
    const screened = tables.measurements.find(
      (row) => row.role === 'candidate' && row.seeds === 'search' && !campaign.pilots.includes(row.subject),
    );
    const before = await measurementsOf(store.db, screened.subject, key, keys);
    expect(before.size).toBeLessThan(campaign.conditions.length);
    await addMeasurements(store.db, screened.subject, key, stock);
    expect((await tablesOf('small')).measurements).toEqual(tables.measurements);
  });

  test("`select` reads the pilots' matrix, and conditions.csv describes its columns", () => {
    const pathOf = (file) => tables.paths.find((path) => basename(path) === file);
    const matrix = readMatrix(pathOf('matrix.csv'));
    expect(matrix.conditions.slice(2)).toEqual([`'${domain}/link@25000`, `'${domain}/link@25000#2`]);
    expect(matrix.candidates.length).toBeGreaterThanOrEqual(2);
    matrix.candidates.forEach((id, row) => {
      const { estimate } = tables.candidates.find(({ candidate }) => candidate === id);
      expect(mean(matrix.utilities[row])).toBeCloseTo(Number(estimate), 9);
    });
    const { rateVariances, packets } = readVariances(pathOf('conditions.csv'), matrix.conditions);
    const [steady, varying] = rateVariances.slice(2);
    expect(steady).toBeCloseTo(0, 2);
    // Of 1, 3 and 1 Mbps.
    expect(varying).toBeCloseTo(8 / 9, 1);
    const stock = tables.measurements.filter((row) => row.role === 'stock' && row.seeds === 'search');
    expect(packets).toEqual(stock.slice(0, 4).map((row) => Number(row.packets)));
  });

  test('text never starts a formula, and a negative number stays a number', () => {
    const cells = tables.paths.flatMap((path) => parse(readFileSync(path)).flat());
    expect(cells).toContain(`'=HYPERLINK("x");'@y`);
    const suspects = cells.filter((cell) => /(^|[;\n])\s*[=+\-@]/.test(cell));
    expect(suspects.length).toBeGreaterThan(0);
    expect(suspects.filter((cell) => !(Number(cell) < 0))).toEqual([]);
  });

  test('a campaign that has only begun gives empty tables, and a long one all its pages', async () => {
    const { setup } = await store.db.selectFrom('campaigns').select('setup').executeTakeFirstOrThrow();
    const begun = { name: 'begun', setup, state: 'running', progress: 'prepare', createdMs: 0 };
    await store.db.insertInto('campaigns').values(begun).execute();
    expect(await tablesOf('begun')).toMatchObject({ candidates: [], measurements: [], matrix: [] });
    const places = Array.from({ length: 2100 }, (_, index) => ({ round: Math.floor(index / 700), slot: index % 700 }));
    const rows = places.map((place) => ({ ...replies[0], campaign: 'begun', text: '', ...place }));
    await store.db.insertInto('replies').values(rows).execute();
    const { candidates } = await tablesOf('begun');
    expect(candidates.map(({ round, slot }) => ({ round: Number(round), slot: Number(slot) }))).toEqual(places);
  });
});

describe('eval --campaign', () => {
  const replay = (...args) => jsonOf(ccforge('eval', ...args, '--json'));
  const utilityOf = (rows, name) =>
    mean(rows.filter(({ candidate }) => candidate === name).map(({ utility }) => utility));

  test("a stored candidate's reported figures come out again, from the campaign's file", async () => {
    const { id, utility, lossRate, stockLossRate } = status.best;
    const rows = await replay(id.slice(0, 8), 'stock', '--campaign', 'campaign.yaml');
    const lossOf = (name) => mean(rows.filter(({ candidate }) => candidate === name).map((row) => row.lossRate));
    expect(utility).not.toBe(0);
    expect(utilityOf(rows, id)).toBeCloseTo(utility, 14);
    expect(lossOf(id)).toBeCloseTo(lossRate, 14);
    expect(lossOf('stock')).toBeCloseTo(stockLossRate, 14);
    expect(utilityOf(rows, 'stock')).toBe(0);
  });

  test("so do those of the other sets of seeds, from the campaign's name", async () => {
    const [{ id, againstStock }] = status.verification.finalists;
    const { confirmed } = await getCandidate(store.db, 'small', id);
    const on = (set) => replay(id, '--campaign', 'small', '--seed-set', set);
    expect(utilityOf(await on('confirm'), id)).toBeCloseTo(confirmed, 14);
    expect(utilityOf(await on('verify'), id)).toBeCloseTo(againstStock.mean, 14);
  });

  test("and the tuned baseline's", async () => {
    const [row, ...others] = await replay('tuned', '--campaign', 'small');
    expect(utilityOf([row, ...others], row.candidate)).toBeCloseTo(status.controls.tuned.utility, 14);
  });
});
