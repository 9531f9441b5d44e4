import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { execa } from 'execa';
import { requireOwnSummary } from '../../report/comparison/files.ts';
import { codeBlock, codeSpan, markdownTable } from '../../report/markdown.ts';
import { hasBrowser, lowestContrast, openPage, startBrowser } from '../support/browser.js';
import { ccforgeIn, environmentIn, root } from '../support/cli.js';
import { constantReply, crashingReply } from '../support/replies.js';
import { scratch } from '../support/scratch.ts';

const hostile = "<img src=p.png onerror='alert(1)'> | `@all` [a](b) $(touch planted)";
const path = { seconds: 8, down: { mbps: 6, queueBdp: 4 } };
const folder = scratch({
  '<u>timid.md': constantReply('kCwndGain', 40) + constantReply('kHighGain', 270),
  'crash.md': crashingReply,
  'paths.json': JSON.stringify([
    { name: hostile, description: '<script>alert(1)</script>', rttMs: 100, ...path, flows: [{ workload: 'bulk' }] },
    { name: 'calls', rttMs: 20, ...path, flows: [{ workload: 'requests', responseBytes: 500 }] },
  ]),
});
const ccforge = ccforgeIn(folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');
let comparison;

beforeAll(async () => {
  const flags = ['--scenarios', 'paths.json', '--report', 'new/r.html', '--json'];
  const { exitCode, stdout } = await ccforge('compare', '<u>timid.md', ...flags);
  expect(exitCode).toBe(1);
  comparison = JSON.parse(stdout);
});

test("users' text stays text in Markdown", () => {
  expect(codeSpan('a `` b\n# c')).toBe('``` a `` b # c ```');
  expect(codeBlock('```\n# out')).toBe('````\n```\n# out\n````');
  expect(markdownTable(['a|b'], [['c\\|d']])).toBe('| a\\|b |\n| --- |\n| c\\|d |');
});

test('the summary has the verdict, a plot of the regression, and a command that gives its figures again', async () => {
  const summary = read('new/r.md');
  expect(summary).toMatch(/^## The patch `<u>timid` fails against `stock`\n\nOf 2 scenarios: 1 worse, 1 no worse\./);
  expect(read(join('new', /!\[.*\]\(<(.*)>\)/.exec(summary)[1]))).toContain('Congestion window');

  const [, replay] = /^```\nccforge (.*)\n```$/m.exec(summary);
  const options = { cwd: folder, env: environmentIn(folder), extendEnv: false };
  const { stdout } = await execa('sh', ['-c', `node "$0" ${replay} --json`, join(root, 'dist/cli/main.js')], options);
  const [candidate, baseline] = stdout.split('\n').map((line) => JSON.parse(line).flows[0].throughputKbps);
  const figure = comparison.scenarios[0].metrics.find(({ metric }) => metric === 'throughputKbps');
  expect(candidate).toBeCloseTo(figure.candidate, 3);
  expect(baseline).toBeCloseTo(figure.baseline, 3);
  expect(existsSync(join(folder, 'planted'))).toBe(false);
});

test('a crash is reported with its reason and no plot', async () => {
  const flags = ['--scenarios', 'paths.json', '--only', hostile, '--report', 'crash-report.md'];
  expect((await ccforge('compare', 'crash.md', ...flags)).exitCode).toBe(1);
  expect(read('crash-report.md')).toMatch(/FAILED <img.*: crashed: /);
  expect(read('crash-report.html')).toContain('Run 1: crashed.');
  expect(existsSync(join(folder, 'crash-report-plots'))).toBe(false);
  for (const file of ['crash-report.md', 'crash-report.html'])
    expect(read(file)).toMatch(/on a subset[^]*scenario file `?paths.json[^]*ccforge compare crash.md --scenarios/);
});

test('a summary may be replaced, and no other Markdown file', async () => {
  expect(() => requireOwnSummary(join(folder, 'new/r.html'))).not.toThrow();
  const { exitCode, stderr } = await ccforge('compare', 'cubic', '--report', 'crash.html');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('would overwrite crash.md')]);
  expect(read('crash.md')).toBe(crashingReply);
});

test('a name that is no page is refused before any work', async () => {
  const { exitCode, stderr } = await ccforge('compare', 'cubic', '--report', 'paths.json');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('end the name in .html')]);
});

(hasBrowser ? describe : describe.skip)('in a browser', () => {
  let browser;
  beforeAll(async () => (browser = await startBrowser()));
  afterAll(() => browser.close());

  test.each(['light', 'dark'])('the %s page shows the regression on a phone, and runs nothing', async (colorScheme) => {
    const viewport = { width: 400, height: 800 };
    const { page, complaints } = await openPage(browser, join(folder, 'new/r.html'), { viewport, colorScheme });
    expect(await page.innerText('h1')).toBe('The patch <u>timid fails against stock');
    await page.getByRole('link', { name: hostile }).click();
    const regression = page.locator(':target');
    expect(await regression.locator('tbody tr').first().innerText()).toMatch(/^WORSE/);
    expect(await regression.locator('svg[role=img]').count()).toBe(2);
    expect(await regression.locator('pre').innerText()).toBe(comparison.scenarios[0].replay);
    const figures = comparison.scenarios.flatMap(({ metrics }) => metrics);
    expect(await page.locator('#figures tbody tr').count()).toBe(figures.length);
    expect(await page.locator('img, u, main script').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(viewport.width);
    const { lowest, isDark } = await page.evaluate(lowestContrast);
    expect([lowest >= 4.5, isDark, complaints]).toEqual([true, colorScheme === 'dark', []]);
  });
});
