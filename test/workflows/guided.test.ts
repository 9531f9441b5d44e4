import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import Sqlite from 'better-sqlite3';
import { ccforgeIn, jsonOf, writeCampaign } from '../support/cli.js';
import { startModelServer } from '../support/model-server.js';
import { scratch } from '../support/scratch.ts';

const growthReply = (idea, value) =>
  `${idea}\n\nUPDATE VARIABLE \`TEN_TIMES_C_CUBIC\`:\n\`\`\`c\n#define TEN_TIMES_C_CUBIC ${value}\n\`\`\`\n`;
const isRepair = (prompt) => prompt.includes('# Your first answer could not be used');

const folder = scratch();
const ccforge = ccforgeIn(folder);
let server, result, replies;
const prompts = () => server.requests.map(({ body }) => body.messages[0].content);

beforeAll(async () => {
  // It gets every answer wrong at first, and right when it is told so.
  const values = [2, 5, 9];
  server = await startModelServer(({ body }) => {
    if (!isRepair(body.messages[0].content))
      return `<think>A private draft.</think>${growthReply('A slip.', 'Undeclared')}`;
    const value = values.shift();
    return growthReply(`Idea: Grow by ${value} tenths.\n\nI dropped two others.`, value);
  });
  const file = writeCampaign(folder, {
    target: 'cubic',
    network: { rttMs: [20, 100], queues: [1.5], randomLoss: 0.001 },
    utility: { lossWeight: 1, maxCubicHarm: 1 },
    proposers: [
      { model: 'stand-in', baseUrl: server.baseUrl },
      { command: 'echo I cannot do that.', usdPerReply: 0.25 },
    ],
    search: { samples: 4, rounds: 1, parents: 1, variants: 1 },
    controls: { tuned: { TEN_TIMES_C_CUBIC: [8], InitialWindowPackets: [10, 32] } },
    verify: { finalists: 1, backend: 'virtual', holdOut: 0 },
  });
  [result] = await jsonOf(ccforge('run', file, '--json'));
  const db = new Sqlite(join(folder, 'home/store.sqlite'), { readonly: true });
  replies = db.prepare('select round, slot, proposer, status from replies order by round, slot').raw().all();
  db.close();
});
afterAll(() => server.close());

test('a failed reply goes back to its writer, at most twice, and each try is kept and paid for', () => {
  expect(replies.map((reply) => reply.join(' '))).toEqual([
    ...['0 0 0 uncompilable', '0 1 1 unparsed', '0 2 0 uncompilable', '0 3 1 unparsed'],
    ...['0 4 0 ok', '0 5 1 unparsed', '0 6 0 ok', '0 7 1 unparsed'],
    ...['0 9 1 unparsed', '0 11 1 unparsed'],
    ...['1 0 0 uncompilable', '1 1 0 ok'],
  ]);
  expect(result).toMatchObject({ state: 'finished', round: 1, generated: 12, candidates: 3 });
  expect(result.proposers[1]).toMatchObject({ name: 'command', replies: 6, usd: 1.5 });
});

test("a repair's prompt is the first one, then the answer without its reasoning, and the compiler's error", () => {
  const repair = prompts().find(isRepair);
  expect(repair.startsWith(prompts()[0].trimEnd())).toBe(true);
  expect(repair).toMatch(/A slip\.[^]*cubic\.c:\d+:\d+: error: .Undeclared/);
  expect(repair).toMatch(/\n> .*TEN_TIMES_C_CUBIC/);
  expect(repair).not.toContain('A private draft');
});

test('the first prompt has the objective, the networks, how stock does there, and the structs of MsQuic', () => {
  const [brief, rest] = prompts()[0].split('\n# Source\n');
  expect(brief).toContain("- 1 * (the share of packets lost - stock's)");
  expect(brief).toMatch(/"slow" makes 100.0% of the result\. It has 3 traces/);
  expect(brief.match(/- RTT (20|100) ms, .*0.1% random loss: throughput [\d.]+ Mbps, latency \d/g)).toHaveLength(2);
  expect(brief).toContain('} QUIC_ACK_EVENT;');
  expect(rest).toMatch(/# This source is stock[^]*most to gain[^]*\nuntil s \| capacity Mbps/);
});

test("a variant's prompt says how its parent did, and what else was tried, after all that is stable", () => {
  const [first, variant] = [prompts()[0], prompts()[4]];
  expect(first).not.toContain('# How this source did');
  expect(variant.startsWith(first.slice(0, first.indexOf('cubic.c:')))).toBe(true);
  const feedback = variant.slice(variant.indexOf('# How this source did'));
  expect(feedback).toMatch(/less 1 times the rise in the share of packets lost/);
  expect(feedback).toMatch(/- slow: score [+-]\d.*link use \d.*loss \d.*p95 queue delay \d+ ms/);
  expect(feedback.match(/- slow, RTT (20|100) ms.*0.1% random loss.*a Cubic flow beside it loses \d/g)).toHaveLength(3);
  expect(feedback).toMatch(/most to gain[^]*\nuntil s \| capacity Mbps.*(\n[\d.]+ \| .*){15,20}\n\n/);
  const ideas = [...feedback.matchAll(/- score (\S+): "Grow by (\d) tenths\."/g)];
  expect(ideas.map(([, , value]) => value).sort()).toEqual(['2', '5']);
  expect(Number(ideas[0][1])).toBeGreaterThanOrEqual(Number(ideas[1][1]));
});

test('a campaign on Cubic tunes, verifies and exports Cubic', async () => {
  expect(result.controls.tuned.settings).toBe(2);
  expect(result.verification.finalists[0].againstStock.traces).toBe(3);
  expect(readFileSync(result.patch, 'utf8')).toMatch(/\+\+\+ b\/src\/core\/cubic\.c/);
  expect(readFileSync(result.report, 'utf8')).toMatch(/stock Cubic[^]*RTT of 20 and 100.ms, with 0.1% of random loss/);
  const [{ sourceHash }] = await jsonOf(ccforge('check', '--target', 'cubic', result.patch, '--json'));
  expect(sourceHash.slice(0, 16)).toBe(result.best.id);
});

test('the utility is charged for loss', () => {
  const { utility, throughputChange, latencyChange, lossRate, stockLossRate } = result.best;
  expect(lossRate).not.toBe(stockLossRate);
  expect(utility).toBeCloseTo(throughputChange - 10 * latencyChange - (lossRate - stockLossRate), 9);
});
