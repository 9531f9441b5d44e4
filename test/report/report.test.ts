import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { signed } from '../../report/figures.ts';
import { hasBrowser, lowestContrast, openPage, startBrowser } from '../support/browser.js';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { constantReply, crashingReply, onSendReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const prose = [
  '<script>document.title = "taken"</script>',
  '</blockquote></main><img src="planted.png" onerror="alert(1)"> is **<u>bold</u>** and `<s>code</s>`.',
  '<link rel="stylesheet" href="planted.css"><style>body { display: none }</style> &amp; more.',
];
const comment = '// </code></pre><iframe src="planted.html"></iframe>';
const [proposer, domain, trace] = ['"><img src=p.png>', "</text><a href='d'>", '<image href=t.png>'];
const failing = ['I would rather not.', onSendReply('Invented(Cc);'), onSendReply('\nDreamt(Cc);'), crashingReply];

const folder = scratch({ [`own/${trace}.txt`]: '0 1\n1 3\n2 1\n10 1\n' });
const ccforge = ccforgeIn(folder);
const reportPath = join(folder, 'home/reports/small.html');
let printed, result, browser;

/** Every candidate is full of HTML, so the winner is. */
function answer({ index }) {
  const change = constantReply('kCwndGain', 250 + 20 * index).replace('const', `${comment}\nconst`);
  return failing[index] ?? `${prose.join('\n\n')}\n\n${change}`;
}

beforeAll(async () => {
  const server = await startModelServer(answer);
  const file = writeCampaign(folder, {
    traces: [
      { domain: 'slow', synthetic: { count: 3, meanMbps: 2 } },
      { domain, files: 'own' },
    ],
    network: { queues: [0.5] },
    proposers: [{ model: 'stand-in', name: proposer, baseUrl: server.baseUrl, concurrency: 1 }],
    search: { samples: 8, rounds: 1, parents: 1, variants: 2 },
    screening: { pilots: 5, conditions: 2, confirm: 2 },
    controls: { tuned: { InitialWindowPackets: [4, 16] } },
    verify: { finalists: 1, backend: 'virtual', holdOut: 0 },
  });
  ({ stdout: printed } = await ccforge('run', file).finally(server.close));
  [result] = await jsonOf(ccforge('status', 'small', '--json'));
  if (hasBrowser) browser = await startBrowser();
});
afterAll(() => browser?.close());

/** The command, on a copy of the store that these statements have changed. */
function after(statements, env = {}) {
  const copy = scratch();
  cpSync(join(folder, 'home/store.sqlite'), join(copy, 'home/store.sqlite'));
  new Sqlite(join(copy, 'home/store.sqlite')).exec(statements).close();
  return ccforgeIn(copy, env);
}

async function textOf(command) {
  const [{ report }] = await jsonOf(command('report', 'small', '--json'));
  const text = readFileSync(report, 'utf8').replace(/<[^>]*>/g, '');
  return text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code)).replace(/\s+/g, ' ');
}

test("run ends with the report's path", () => {
  expect(printed).toMatch(/\nPatch: .*\nReport: home\/reports\/small\.html\n$/);
});

(hasBrowser ? describe : describe.skip)('in a browser', () => {
  let page, complaints;
  beforeAll(async () => {
    ({ page, complaints } = await openPage(browser, reportPath, { viewport: { width: 400, height: 800 } }));
    await page.evaluate(() => document.querySelectorAll('details').forEach((details) => (details.open = true)));
  });

  test("it opens with the verification's verdict, and has every chart", async () => {
    const [{ againstStock, againstTuned, againstRepaired, againstCubic }] = result.verification.finalists;
    expect(await page.locator('.tile').allInnerTexts()).toEqual(
      [againstStock, againstTuned, againstRepaired, againstCubic].map(({ mean, low, high, verdict }) =>
        expect.stringContaining(`${signed(mean)} ${verdict}\n\n95% interval: ${signed(low)} to ${signed(high)}`),
      ),
    );
    expect(await page.innerText('p.banner')).toMatch(/^Real time has not confirmed.*virtual time only/);
    expect(await page.innerText('dl')).toContain('4 traces that the search saw');
    const charts = await page.locator('svg').evaluateAll((all) => all.map((svg) => svg.getAttribute('aria-label')));
    expect(charts.map((label) => label.split(' ')[0]).join(' ')).toBe(
      'Best Median Worst Throughput Where Utility: The Throughput Spread Correlation',
    );
  });

  test('the terms add up to the verdict, each domain has its intervals, and each plot explains its utility', async () => {
    const [{ againstStock }] = result.verification.finalists;
    const cells = (caption, column) =>
      page.getByRole('region', { name: caption }).locator(`td:nth-child(${column})`).allInnerTexts();
    const [throughput, latency, sum] = await cells('The terms of the utility', 3);
    expect(parseFloat(throughput) + parseFloat(latency)).toBeCloseTo(againstStock.mean, 2);
    expect(sum).toContain(`\n${signed(againstStock.low)} to ${signed(againstStock.high)}`);
    expect(await cells('Each metric by itself', 4)).toEqual(Array(4).fill(expect.stringMatching(/\n[+-].* to [+-]/)));
    expect((await cells('By domain', 1)).sort()).toEqual([domain, 'slow']);
    const [worst] = await cells('The worst conditions', 1);
    expect(worst).toMatch(/\(RTT 100 ms, queue 0.5 BDP\)$/);
    expect(await page.locator('figcaption').last().innerText()).toContain(worst);
  });

  test('starvation leads the headline, and its figures stand above all else', async () => {
    const command = after(`update campaigns set verification = json_set(verification,
      '$.finalists[0].shareAgainstCubic', 0.17, '$.stock.shareAgainstCubic', 0.44)`);
    const [{ report }] = await jsonOf(command('report', 'small', '--json'));
    const starved = (await openPage(browser, report)).page;
    expect(await starved.innerText('h1')).toMatch(/^Patch \w{8} is starved by Cubic/);
    expect(await starved.innerText('h1 + #regressions li')).toContain('it gets 17.0% of the bytes, and stock 44.0%');
  });

  test("HTML in a reply, a diff and the user's names is shown as text", async () => {
    expect(await page.locator('blockquote').first().locator('p').allInnerTexts()).toEqual(
      prose.map((line) => line.replace(/\*\*|`/g, '')),
    );
    expect(await page.locator('ins').allInnerTexts()).toContain(`+${comment}`);
    expect(await page.locator('td').allInnerTexts()).toEqual(expect.arrayContaining([proposer, domain, trace]));
    expect(await page.locator('svg text').allTextContents()).toContain(`Utility: ${proposer}`);
    expect(await page.locator('main').locator('script, img, image, iframe, link, style, u, s, svg a').count()).toBe(0);
    expect(await page.title()).toBe('small: ccforge report');
  });

  test('at 400 px nothing sticks out, and the text of the charts stays readable', async () => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
    const sizes = await page
      .locator('svg text')
      .evaluateAll((all) =>
        all.map((text) => parseFloat(text.getAttribute('font-size')) * text.ownerSVGElement.getScreenCTM().a),
      );
    expect(Math.min(...sizes)).toBeGreaterThan(9.5);
  });

  test.each(['light', 'dark'])('in %s mode all text has a contrast of 4.5', async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { lowest, isDark } = await page.evaluate(lowestContrast);
    expect(isDark).toBe(colorScheme === 'dark');
    expect(lowest).toBeGreaterThanOrEqual(4.5);
  });

  test('the ranking sorts by keyboard, both ways, with missing figures last', async () => {
    const column = async (place) => (await page.locator(`#ranking td:nth-child(${place})`).allInnerTexts()).map(Number);
    const [estimates, confirmed] = [await column(4), await column(3)];
    expect(new Set(estimates).size).toBeGreaterThan(2);
    await page.getByRole('button', { name: 'Estimated' }).press('Enter');
    expect(await column(4)).toEqual(estimates.toSorted((a, b) => b - a));
    await page.keyboard.press('Space');
    expect(await column(4)).toEqual(estimates.toSorted((a, b) => a - b));
    expect(await page.innerText('th[aria-sort=ascending]')).toBe('Estimated');
    await page.getByRole('button', { name: 'Confirmed' }).dblclick();
    expect(await column(3)).toEqual([
      ...confirmed.filter(Number.isFinite).reverse(),
      ...confirmed.filter(Number.isNaN),
    ]);
  });

  test('failures are grouped by status and reason', async () => {
    const heads = await page.locator('#failures h3').allInnerTexts();
    expect(heads.map((head) => head.split(':')[0]).sort()).toEqual(['1 crashed', '1 unparsed', '2 uncompilable']);
    expect(await page.locator('#failures tbody tr').count()).toBe(3);
  });

  test('it printed nothing and asked for nothing, and its policy stops a script that is not its own', async () => {
    expect(complaints).toEqual([]);
    const tampered = join(folder, 'tampered.html');
    writeFileSync(tampered, readFileSync(reportPath, 'utf8').replace('<main>', `<main>${prose[0]}`));
    const other = await openPage(browser, tampered);
    expect(other.complaints).toEqual([expect.stringContaining('Content Security Policy')]);
    expect(await other.page.title()).toBe('small: ccforge report');
  });

  test('eval --plot writes an SVG file that stands alone', async () => {
    writeFileSync(join(folder, '<b>&\x07.md'), constantReply('kCwndGain', 300));
    const flags = ['--traces', 'own', '--plot', 'plot.svg', '--json'];
    const rows = await jsonOf(ccforge('eval', '<b>&\x07.md', ...flags));
    const plot = await openPage(browser, join(folder, 'plot.svg'));
    const texts = await plot.page.evaluate(() =>
      [...document.querySelectorAll('text')].map((text) => text.textContent),
    );
    expect(texts).toContain(`Worst condition: utility ${signed(Math.min(...rows.map(({ utility }) => utility)))}`);
    expect(texts).toContainEqual(expect.stringMatching(/^<b>&\ufffd: the client got [01]\.\d\d Mbps$/));
    expect(await plot.page.evaluate(() => document.querySelector('parsererror'))).toBeNull();
    expect(plot.complaints).toEqual([]);
  });
});

test("a running campaign has intervals on the search's traces, and a machine without a compiler says so", async () => {
  const withoutCompiler = { PATH: scratch(), XDG_CACHE_HOME: scratch() };
  symlinkSync(process.execPath, join(withoutCompiler.PATH, 'node'));
  const text = await textOf(after("update campaigns set state = 'running', progress = 'screen'", withoutCompiler));
  expect(text).toContain('The campaign is still running in round 1 of 1');
  expect(text).toContain('They are from virtual time, on traces that the search saw.');
  expect(text).toMatch(new RegExp(`Against stock \\${signed(result.best.utility)} \\w+95% interval`));
  expect(text).toContain('There are no time plots, as this machine could not run the emulator.');
});

test('a campaign that failed before it built anything has a report, and CSV files beside it', async () => {
  const command = after(`delete from replies; delete from candidates; update proposers set replies = 0;
    update campaigns set state = 'failed', reason = 'No disk.', round = 0, controls = null, stock = null,
    set_aside = null, pilots = null, tuning = null, cubic = null, verification = null`);
  const [{ report, csv }] = await jsonOf(command('report', 'small', '-o', 'new/page.html', '--csv', '--json'));
  expect(report).toMatch(/\/new\/page\.html$/);
  expect(readFileSync(report, 'utf8')).toMatch(/<h1>The campaign failed before it had a result.*No disk\./s);
  expect(csv.map((path) => basename(path))).toContain('candidates.csv');
});

test('a report that cannot be written does not fail a finished campaign', async () => {
  const home = scratch({ reports: 'a file in the place of the folder' });
  const command = ccforgeIn(folder, { CCFORGE_HOME: home, CCFORGE_STORE: join(folder, 'home/store.sqlite') });
  const { exitCode, stdout, stderr } = await command('run', 'campaign.yaml', '--json');
  expect([exitCode, JSON.parse(stdout).report]).toEqual([0, null]);
  expect(stderr).toContain('The report could not be written');
});
