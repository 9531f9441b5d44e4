import { expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { join } from 'node:path';
import { sourceHash } from '../../candidates/patch/hash.ts';
import { offlineProposer } from '../../proposers/offline/proposer.ts';
import { msquicFolder, stockSource } from '../../emulator/toolchain/msquic.ts';
import { scratch } from '../support/scratch.ts';
import { applied, toy } from '../candidates/patch/toy-controller.ts';

const quiet = () => {};
const proposer = offlineProposer();
const replyTo = async (parent, seed) => (await proposer.propose({ parent, seed })).text;
const changesIn = (reply) => reply.split('\n').filter((line) => line.startsWith('- '));
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test('says what it is, and lists one to three changes', async () => {
  const counts = new Set();
  for (const seed of seeds(30)) {
    const reply = await replyTo(toy, seed);
    expect(reply).toMatch(/^.*offline mutator, not from a model/);
    counts.add(changesIn(reply).length);
  }
  expect([...counts].sort()).toEqual([1, 2, 3]);
});

test("its choices follow from the seed and the parent's tokens alone", async () => {
  const relaid = { ...toy, code: toy.code.replaceAll(' * ', ' /* times */*\n').replaceAll(';', '; // done\n') };
  for (const seed of seeds(20)) {
    const other = await offlineProposer().propose({ parent: relaid, seed });
    expect((await applied(other.text, relaid)).sourceHash).toBe((await applied(await replyTo(toy, seed))).sourceHash);
  }
});

test('seldom repeats itself, and leaves logs, assertions, accounts and units alone', async () => {
  const stock = await stockSource('bbr', quiet);
  const observers = (code) => code.match(/(ASSERT|QuicTrace\w+)\([^;]*;|>BytesInFlight [-+]= .*|#define .*/g);
  const hashes = new Set([sourceHash(stock)]);
  for (const seed of seeds(60)) {
    const result = await applied(await replyTo(stock, seed), stock);
    hashes.add(result.sourceHash);
    expect(observers(result.source.code)).toEqual(observers(stock.code));
  }
  expect(hashes.size).toBeGreaterThan(57);
});

test.each(['bbr', 'cubic'])('forty generations of its own changes to %s still compile', async (target) => {
  let source = await stockSource(target, quiet);
  for (const seed of seeds(40)) ({ source } = await applied(await replyTo(source, seed), source));
  const root = await msquicFolder(quiet);
  const flags = ['-DCX_PLATFORM_LINUX', '-DQUIC_EVENTS_STUB', '-DQUIC_LOGS_STUB', '-D_GNU_SOURCE', '-fms-extensions'];
  const version = ['-DVER_BUILD_ID=0', '-DVER_SUFFIX=-private'];
  const includes = ['src/inc', 'src/core'].map((folder) => `-I${join(root, folder)}`);
  const cwd = scratch({ 'mutant.c': source.code });
  const { exitCode, stderr } = execaSync('gcc', ['-fsyntax-only', ...flags, ...version, ...includes, 'mutant.c'], {
    cwd,
    reject: false,
  });
  expect([exitCode, stderr.match(/error.*/)]).toEqual([0, null]);
});
