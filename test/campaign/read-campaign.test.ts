import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { parseCampaign, readCampaign } from '../../campaign/read-campaign.ts';
import { campaignSchema } from '../../campaign/schema.ts';
import { UserError } from '../../campaign/user-error.ts';
import { root } from '../support/cli.js';
import { checkProperty } from '../support/property.ts';
import { scratch } from '../support/scratch.ts';

const traces = 'traces:\n  - { domain: 4g, files: traces/4g }\n';
const minimal = `${traces}proposers:\n  - offline: true\n`;
const withProposer = (entry) => `${traces}proposers:\n  - ${entry}\n`;
const read = (content, name = 'c.yaml') => readCampaign(join(scratch({ [name]: content }), name));

function refusal(content) {
  try {
    read(content);
  } catch (error) {
    expect(error).toBeInstanceOf(UserError);
    return error.message;
  }
  throw new Error('The file was accepted.');
}

test('defaults fill in, also for a section left empty', () => {
  expect(read(`${minimal}search:\n  # samples: 5\n`)).toMatchObject({ name: 'c', search: { samples: 3000 } });
});

test.each([
  ['Réseau 5G (new).yaml', 'Reseau-5G-new'],
  ['.hidden.yml', 'hidden'],
  ['网络.yaml', 'campaign'],
])('the file %s names the campaign %s', (file, name) => {
  expect(read(minimal, file).name).toBe(name);
});

test('paths are relative to the file, or to the home folder', () => {
  const text = `traces: [{ domain: a, files: [x, ~/y, /z], recordings: r.tsv }]\nproposers: [{ replies: s/ }]\nprompt: p`;
  const folder = scratch({ 'c.yaml': text });
  expect(readCampaign(join(folder, 'c.yaml'))).toMatchObject({
    traces: [{ files: [join(folder, 'x'), join(homedir(), 'y'), '/z'], recordings: join(folder, 'r.tsv') }],
    proposers: [{ replies: join(folder, 's') }],
    prompt: join(folder, 'p'),
  });
});

test('numeric labels stay as they were typed', () => {
  expect(read(`name: 1.10\n${minimal.replace('4g', '05')}`)).toMatchObject({
    name: '1.10',
    traces: [{ domain: '05' }],
  });
});

test('a campaign given as data is read alike, and left unchanged', () => {
  const input = { traces: [{ domain: 5, files: 'a' }], proposers: [{ offline: true }] };
  expect(parseCampaign(input, '/data')).toMatchObject({
    name: 'campaign',
    traces: [{ domain: '5', files: '/data/a' }],
  });
  expect(input.traces).toEqual([{ domain: 5, files: 'a' }]);
  expect(() => parseCampaign({ ...input, seed: -1 }, '/data')).toThrow(/^seed must be at least 0, not -1\.$/);
});

test('JSON, UTF-16 and merged anchors are read', () => {
  const config = read(minimal);
  expect(read(JSON.stringify(config, null, '\t'), 'other.json')).toEqual(config);
  expect(read(Buffer.from(`\ufeff${minimal.replaceAll('\n', '\r\n')}`, 'utf16le')).proposers).toEqual(config.proposers);
  const merged = read(withProposer('&base { model: a, topP: 0.5 }\n  - { <<: *base, model: b }'));
  expect(merged.proposers[1]).toMatchObject({ model: 'b', topP: 0.5 });
});

test.each([
  [`${minimal}serach: {}`, 'c.yaml, line 5: unknown key "serach". The nearest known key is search.'],
  [`${minimal}network:\n  rtt: 40`, 'line 6: unknown key "rtt" in network. The nearest known key is rttMs.'],
  [`${minimal}samples: 40`, 'Move it under search'],
  [
    withProposer('model: m\n    base_url: x'),
    'line 5: unknown key "base_url" in proposers[0]. The nearest known key is baseUrl.',
  ],
  [withProposer('modle: m'), 'The nearest known key is model.'],
  [withProposer('{ model: m, usdPerMillionTokens: { input: 1, ouput: 1 } }'), 'The nearest known key is output.'],
  [withProposer('{ model: m, temperature: 3 }'), 'line 4: proposers[0].temperature must be at most 2, not 3.'],
  [withProposer('{ model: m, temperature: 0,7 }'), 'write numbers as 0.5'],
  [withProposer('{ model: m, baseUrl: localhost:11434 }'), 'baseUrl must be an address that starts with http://'],
  [withProposer('{ model: m, apiKeyEnv: $MY_KEY }'), 'Leave out the $'],
  [withProposer('{ model: m, offline: true }'), 'proposers[0] has model and offline'],
  [withProposer('gpt-4o'), 'line 4: proposers[0] needs one of the keys model, command, replies, offline, custom.'],
  [withProposer('model: “m”'), 'line 4: curly quotes'],
  [`${withProposer('model: m')}budget: { usd: 5 }`, 'line 4: proposers[0].usdPerMillionTokens is needed'],
  [minimal.replace('domain: 4g,', ''), 'line 2: traces[0].domain is missing.'],
  [`${minimal}search:\n  samples: 3,000`, 'line 6: search.samples must be a number, not the text "3,000".'],
  [`${minimal}network:\n  queues:\n    - 1\n    - 0`, 'line 8: network.queues[1] must be above 0, not 0.'],
  [`${minimal}seed: 1\nseed: 2`, 'line 6: the key "seed" is given twice'],
  [`${minimal}search:\n\tsamples: 1`, 'line 6: not valid YAML or JSON. Tabs'],
  [`${minimal}---\n${minimal}`, 'line 5: a second YAML document'],
  [`${minimal}prompt: *.md`, 'line 5: an alias has no anchor'],
  [`seed:\u00a01\n${minimal}`, 'line 1: a no-break space'],
  [
    `${minimal}utility: { domains: { 4G: 1 } }`,
    'line 5: utility.domains.4G is no domain of traces. The nearest is 4g.',
  ],
  [`${minimal}utility: { domains: { 4g: 0 } }`, 'utility.domains needs a domain with a weight above 0.'],
  [`${minimal}controls: { tuned: { kCwndGain: 2 } }`, 'controls.tuned must be true, false, or a list of numbers'],
  [`${minimal}controls: { tuned: { kCwndGain: [exit(1)] } }`, 'numbers'],
  [`${minimal}controls: { tuned: { a: &v [${[...Array(20).keys()]}], b: *v, c: *v } }`, 'has 8000 combinations'],
  [`${minimal}judge: { model: m }\nbudget: { usd: 5 }`, 'line 5: judge.usdPerMillionTokens is needed'],
  [traces, 'proposers is missing.'],
  ['', 'a campaign needs the keys traces and proposers'],
])('mistake %# is named with its place and fix', (content, message) => {
  expect(refusal(content)).toContain(message);
});

const secret = 'Zq7Zq7Zq7Zq7Zq7Zq7Zq7Zq7';

test.each([
  [`{ model: m, apiKey: sk-${secret} }`, 'apiKeyEnv'],
  [`{ model: m, api_key:${secret} }`, 'apiKeyEnv'],
  [`{ model: m, apiKeyEnv: sk-${secret} }`, 'not a key'],
  [`{ model: m, apiKeyEnv: gsk_${secret} }`, 'not a key'],
  [`{ model: m, baseUrl: "https://me:${secret}@localhost/v1" }`, 'must not hold a user'],
  [`{ model: m, baseUrl: "https://localhost/v1?api-key=${secret}" }`, 'must not hold a user'],
  [`{ model: m, sk-${secret} }`, 'unknown key'],
  [`{ model: m, topP: sk-${secret} }`, 'must be a number'],
  [`{ model: m, apiKey: "sk-${secret} }`, 'not valid YAML'],
  [`{ model: m, apiKey: !${secret} }`, 'not valid YAML'],
])('%s is refused without being repeated', (entry, advice) => {
  const message = refusal(withProposer(entry));
  expect(message).toContain(advice);
  expect(message).not.toContain('Zq7');
});

test('alias bombs, endless nesting and oversize files are refused', () => {
  const levels = Array.from({ length: 10 }, (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`);
  expect(refusal(['a0: &a0 [x]', ...levels].join('\n'))).toContain('aliases');
  expect(refusal('['.repeat(20_000))).toContain('c.yaml');
  expect(refusal(`${minimal}#${' '.repeat(2 ** 20)}`)).toContain('larger than the limit');
});

test('any edit of a file gives a campaign or a UserError', () => {
  const base = `${withProposer('{ model: m, baseUrl: "http://localhost/v1" }')}network: { queues: [1] }\n`;
  const insertion = fc.string({ unit: fc.constantFrom(...'{}[]:,-&*!|>"\'#?%\n\t 1a', '<<: ', 'null', '__proto__') });
  const property = fc.property(fc.nat(base.length), fc.nat(12), insertion, (start, length, text) => {
    try {
      return read(base.slice(0, start) + text + base.slice(start + length)).traces.length > 0;
    } catch (error) {
      return error instanceof UserError;
    }
  });
  checkProperty(property, 300);
});

test('the reference lists every key', () => {
  const keys = [];
  JSON.stringify(z.toJSONSchema(campaignSchema), (key, value) => {
    if (key === 'properties') keys.push(...Object.keys(value));
    return value;
  });
  // The metrics that can be terms are keys too, and have their table beside the utility.
  const reference = ['campaign', 'statistics']
    .map((page) => readFileSync(join(root, `docs/${page}.md`), 'utf8'))
    .join();
  expect(keys).toContain('apiKeyEnv');
  expect(keys.filter((key) => !new RegExp(`[\`.]${key}[\`.]`).test(reference))).toEqual([]);
});
