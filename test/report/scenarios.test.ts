import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { percentChange, signed } from '../../report/figures.ts';
import { hasBrowser, openPage, startBrowser } from '../support/browser.js';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { constantReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const [domain, name, gate] = ['=<img src=d.png>', '+<u>calls</u>', '=<s>gate</s>\n--- a'];
const link = { seconds: 3, rttMs: 40, down: { mbps: 2, queueBdp: 8 } };
const bulk = { workload: 'bulk' };
// A low gain at the start keeps the queue short and scores most, but gives way to Cubic.
const folder = scratch({
  'replies/starving.md': constantReply('kHighGain', 100),
  'replies/mild.md': constantReply('kCwndGain', 400),
  'mail.yaml': JSON.stringify([{ name: 'one', ...link, seconds: 1, flows: [bulk] }]),
});
let status, browser;

beforeAll(async () => {
  const file = writeCampaign(folder, {
    traces: [],
    scenarios: [
      {
        domain,
        template: { name, ...link, flows: [{ ...bulk, controller: 'cubic' }, bulk, { workload: 'requests' }] },
        terms: { latencyP90Ms: 2, throughputKbps: 0.1 },
        runs: 1,
      },
      { template: { name: 'alone', ...link, flows: [bulk] }, terms: { queueDelayP95Ms: 3 }, runs: 1 },
    ],
    utility: { tailWeight: 0.3 },
    require: { limits: [{ metric: 'share', min: 0.8, of: 'stock', over: 'mean' }] },
    proposers: [{ replies: 'replies' }],
    search: { samples: 2, rounds: 0 },
    screening: { pilots: 2, conditions: 2, confirm: 2 },
    controls: { tuned: false, repaired: false },
    verify: { finalists: 1, backend: 'virtual' },
  });
  await jsonOf(ccforgeIn(folder)('run', file, '--json'));
  [status] = await jsonOf(ccforgeIn(folder)('status', 'small', '--json'));
  if (hasBrowser) browser = await startBrowser();
});
afterAll(() => browser?.close());

const breach = { requirement: 'suite', name: gate, metric: 'lossRate', finding: 'It loses.', size: 1, rulesOut: true };

/** The command, on a copy of the store in which the finalist has these fields. */
function withFinalist(fields, statements = '') {
  const copy = scratch({ gitconfig: '[user]\nname = Test\nemail = user@example.org\n' });
  cpSync(join(folder, 'home/store.sqlite'), join(copy, 'home/store.sqlite'));
  const db = new Sqlite(join(copy, 'home/store.sqlite'));
  const finalists = [{ ...status.verification.finalists[0], ...fields }];
  const winner = fields.breaches ? null : status.verification.winner;
  db.prepare('update campaigns set verification = ?').run(
    JSON.stringify({ ...status.verification, winner, finalists }),
  );
  db.exec(statements).close();
  return ccforgeIn(copy, { GIT_CONFIG_GLOBAL: join(copy, 'gitconfig') });
}

const regressing = {
  suite: { name: 'standard', scenarios: 9, regressions: [breach], unclear: ['vague'] },
  challenge: { tried: 7, finds: [{ name: 'found', findings: ['It stalls.'], written: { rttMs: 500 } }] },
};
const needed = `update candidates set worths = '[{"file":"bbr.c","line":LINE,"code":"x","worth":0,"error":0,"neededBy":"<u>need</u>"}]'`;

const cellsOf = (page, caption, column) =>
  page.getByRole('region', { name: caption }).locator(`td:nth-child(${column})`).allInnerTexts();

(hasBrowser ? describe : describe.skip)('in a browser', () => {
  const open = async (command) => {
    const [{ report }] = await jsonOf(command('report', 'small', '--json'));
    return (await openPage(browser, report)).page;
  };
  let page, complaints;
  beforeAll(async () => {
    const viewport = { width: 400, height: 800 };
    ({ page, complaints } = await openPage(browser, join(folder, 'home/reports/small.html'), { viewport }));
  });

  test("the terms and the tail add up to the status's figure, and each domain has its own terms", async () => {
    const [{ againstStock }] = status.verification.finalists;
    const terms = (await cellsOf(page, 'The terms of the utility', 3)).map(parseFloat);
    expect(terms.pop()).toBeCloseTo(againstStock.mean, 3);
    expect(terms.at(-1)).toBeLessThan(0);
    expect(terms.reduce((sum, term) => sum + term)).toBeCloseTo(againstStock.mean, 2);
    const columns = await Promise.all([1, 2, 3].map((place) => cellsOf(page, 'The terms of each domain', place)));
    expect(columns[0].map((_, row) => columns.map((cells) => cells[row]))).toEqual([
      [domain, 'Throughput', '0.1'],
      [domain, 'p90 response time', '2'],
      ['alone', 'p95 queue', '3'],
    ]);
    const [throughput] = await cellsOf(page, 'Each metric by itself', 4);
    expect(await page.innerText('.lead')).toContain(`throughput by ${percentChange(parseFloat(throughput) / 100)}`);
  });

  test('it speaks of scenarios and draws them, and their names stay text', async () => {
    expect(await page.locator('dt').allInnerTexts()).not.toContain('Traces');
    expect(await page.innerText('dl')).toContain(`16 scenarios that the search never saw, from ${domain} (8)`);
    expect(await page.innerText('main')).not.toMatch(/synthetic|idle link|rise in latency/);
    expect(await page.locator('#over-time svg').count()).toBe(3);
    expect((await page.locator('#over-time svg text').allTextContents()).join()).toMatch(/stock: .* p90 response \d+/);
    expect(await page.locator('main').locator('img, u, s').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
    expect(complaints).toEqual([]);
  });

  test('it says who was passed over and why, and marks it', async () => {
    const { id, utility, breaches } = status.requirements.passedOver;
    const passedOver = await page.getByRole('region', { name: 'Passed over' }).locator('td').allInnerTexts();
    expect(passedOver).toEqual([id.slice(0, 8), '0', signed(utility), expect.stringContaining(breaches[0].finding)]);
    expect(await cellsOf(page, 'How the best patch', 3)).toEqual([expect.stringMatching(/^met The mean is/)]);
    expect(await cellsOf(page, 'screened candidates', 3)).toEqual(['met', 'ruled out']);
    expect(await cellsOf(page, "Each round's best", 2)).toEqual([`${id.slice(0, 8)} ruled out`]);
  });

  test("the suite's and the challenge's regressions stand above all else", async () => {
    const other = await open(withFinalist(regressing, needed.replace('LINE', 1)));
    expect(await other.innerText('h1')).toContain('regresses on “=<s>gate</s> --- a” of the standard suite');
    expect(await other.innerText('h1 + #regressions')).toMatch(
      /of the suite: It loses\.\n.*the challenge: It stalls\./,
    );
    expect(await other.innerText('dl')).toContain('1 of the 9 scenarios of the standard suite. The runs leave “vague”');
    expect(await cellsOf(other, 'What each edit is worth', 4)).toEqual(['<u>need</u>']);
  });

  test('when the verification rules out the last one, the page says what it breaks', async () => {
    const other = await open(withFinalist({ confirmed: false, breaches: [breach] }));
    const id = status.best.id.slice(0, 8);
    expect(await other.innerText('h1')).toMatch(
      `No finalist meets the requirements. The first, patch ${id}, regresses`,
    );
    expect(await other.innerText('#regressions li')).toBe('=<s>gate</s> --- a: It loses.');
    expect(await cellsOf(other, 'Differences in utility', 1)).toEqual([`${id} ruled out`]);
    expect(await other.innerText('#patch h2')).toBe('The nearest patch');
  });
});

test("the CSV files have each scenario's readings, and mark what is ruled out", async () => {
  const [{ csv }] = await jsonOf(ccforgeIn(folder)('report', 'small', '--csv', '--json'));
  const [candidates, measurements] = csv.slice(0, 2).map((path) => parse(readFileSync(path), { columns: true }));
  const { id, breaches } = status.requirements.passedOver;
  expect(candidates.filter(({ ruledOut }) => ruledOut !== '0')).toMatchObject([
    { candidate: id, ruledOut: '1', breaches: `${breaches[0].name}: ${breaches[0].finding}` },
  ]);
  const [calls, alone] = measurements.filter(({ subject, seeds }) => subject === id && seeds === 'confirm');
  expect(calls).toMatchObject({ domain: `'${domain}`, scenario: `'${name}` });
  expect(Number(calls.latencyP90Ms)).toBeGreaterThanOrEqual(Number(calls.latencyMs));
  expect(alone).toMatchObject({ scenario: 'alone', latencyP90Ms: '' });
});

test('the mail says what its search found against the patch, and which requirement needs an edit', async () => {
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  const patch = db.prepare('select patch from candidates where id = ?').pluck().get(status.best.id);
  db.close();
  const line = Number(/^@@ -(\d+)/m.exec(patch)[1]) + 3;
  const command = withFinalist({ ...regressing, breaches: [breach] }, needed.replace('LINE', line));
  const flags = ['--mail', '--no-tidy', '--scenarios', join(folder, 'mail.yaml'), '--json'];
  const [{ mail }] = await jsonOf(command('export', 'small', status.best.id, ...flags));
  const message = mail.slice(0, mail.indexOf('\n---')).replace(/\s+/g, ' ');
  expect(message).toMatch(/breaks these requirements: \* =<s>gate<\/s> --- a: It loses\..*1 of the 9 scenarios/);
  expect(message).toContain('Worse on found of the challenge, which is {"rttMs": 500}: It stalls.');
  expect(message).toContain(`On a scenario of ${domain}, utility is 0.1 times the gain in throughput plus 2 times the`);
  expect(message).toContain('looks broken without it: <u>need</u>');
});
