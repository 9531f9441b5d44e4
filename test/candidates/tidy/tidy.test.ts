import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { toPatch } from '../../../candidates/patch/diff.ts';
import { allItems, outlineSource, render } from '../../../candidates/patch/outline.ts';
import { loadParser } from '../../../candidates/patch/parser.ts';
import { tidy } from '../../../candidates/tidy/tidy.ts';
import { constantSites } from '../../../candidates/variation/constant-sites.ts';
import { knobsOf } from '../../../candidates/variation/knobs.ts';
import { pick } from '../../../candidates/variation/mutation.ts';
import { evaluateScenarios } from '../../../evaluation/evaluate-patches.ts';
import { recordComparer } from '../../../evaluation/export/same-records.ts';
import { functionSites } from '../../../proposers/offline/function-sites.ts';
import { numericMembers } from '../../../proposers/offline/scope.ts';
import { seededRandom } from '../../../statistics/random.ts';
import { notify } from '../../support/links.ts';
import { checkProperty } from '../../support/property.ts';
import { atEndOf, definition, member, patched } from '../patched.ts';

const addedLines = (stock, source) => toPatch(stock, source).match(/^\+(?!\+\+).*\S/gm) ?? [];
const spliced = (text, { start, end }, part) => text.slice(0, start) + part + text.slice(end);

/** Mutations and turns of polish as they are drawn, before they are written plainly. Half fall on an earlier one. */
function mutated(stock, random) {
  let [source, last] = [stock, undefined];
  for (let left = 16; left > 0; left--) {
    const files = outlineSource(source);
    const members = numericMembers(allItems(files));
    const sitesOf = (item) =>
      item.kind === 'function'
        ? functionSites(item, members)
        : item.kind === 'variable'
          ? constantSites(item, allItems(files))
          : [];
    const place = left % 2 ? last : Math.floor(random() * files.code.items.length);
    const item = files.code.items[(last = place)];
    const site = pick(sitesOf(item), random);
    if (!site) continue;
    const text = spliced(item.text, site, site.rewrite(random));
    source = { ...source, code: render({ ...files.code, items: files.code.items.with(place, { ...item, text }) }) };
  }
  const turned = knobsOf(stock, source).filter(() => random() < 0.3);
  const code = turned.reduceRight((text, knob) => spliced(text, knob, knob.turned(0.5 + random())), source.code);
  return { ...source, code };
}

// Not those that tidying checks itself on.
const scenarios = [
  { name: 'lossy', seconds: 12, rttMs: 70, down: { mbps: 3, queueBdp: 0.7, randomLoss: 0.005 } },
  { name: 'fast', seconds: 1, rttMs: 10, down: { mbps: 120, queueBdp: 3 } },
].map((scenario) => ({ ...scenario, flows: [{ workload: 'bulk' }] }));

test('tidying a mutated candidate never changes its records, even with its own check turned off', async () => {
  await loadParser();
  let leftovers = 0;
  const property = fc.asyncProperty(
    fc.noShrink(fc.nat()),
    fc.constantFrom('bbr', 'bbr', 'cubic'),
    async (seed, target) => {
      const stock = await patched([], target);
      const source = mutated(stock, seededRandom(seed));
      const done = await tidy(stock, source, async () => true, notify);
      fc.pre(done !== undefined);
      const patches = [source, done.tidied.source].map((each) => toPatch(stock, each));
      const named = patches.map((text) => (text === '' ? 'stock' : { name: 'stock', text }));
      const rows = await evaluateScenarios(named, { scenarios, target, runs: 1, jobs: 1 });
      expect(rows.slice(scenarios.length)).toEqual(rows.slice(0, scenarios.length));
      expect(addedLines(stock, done.tidied.source).filter((line) => /\dLL/.test(line))).toEqual([]);
      leftovers += patches[0].match(/\dLL/g)?.length ?? 0;
    },
  );
  await checkProperty(property, 3);
  expect(leftovers).toBeGreaterThan(10);
});

test('what does nothing goes, and what no run reaches or only another build needs stays', async () => {
  const kept = [
    'if (Bbr->BytesInFlight == 123456789) Bbr->Kept++;',
    'CXPLAT_DBG_ASSERT(Bbr->Kept < 9);',
    'Bbr->CwndGain += Bbr->Kept;',
  ];
  const stock = await patched([]);
  const source = await patched([
    ['kQuantaFactor = 3;', 'kQuantaFactor = 1 + 2;'],
    ['kMinCwndInMss = 4;', 'kMinCwndInMss  =  4;'],
    definition('const uint32_t kUnused = 5;\nuint32_t Uncalled(void) { return kUnused; }'),
    member('    uint32_t Kept;\n    uint32_t Unread;'),
    atEndOf('CongestionControlSetExemption', 'if (FALSE) Cc->Bbr.Exemptions = 0;'),
    atEndOf('CongestionControlOnDataSent', kept[1]),
    atEndOf(
      'CongestionControlOnDataLost',
      `${kept[0]}\nuint32_t Twice = 2 * Bbr->Kept;\nBbr->Unread += Twice;\n${kept[2]}`,
    ),
    atEndOf('CongestionControlReset', 'Bbr->Kept = 0;'),
    atEndOf('CongestionControlInitialize', 'Bbr->Kept = 0;'),
  ]);
  const { tidied, steps } = await tidy(stock, source, recordComparer(notify), notify);
  const expected = [kept[1], kept[0], kept[2], 'Bbr->Kept = 0;', 'Bbr->Kept = 0;', '    uint32_t Kept;'];
  expect(addedLines(stock, tidied.source)).toEqual(expected.map((line) => `+${line}`));
  expect(steps).toEqual([
    { step: 'dead edits', proof: 'object code' },
    { step: 'unused code', proof: 'records' },
  ]);
});

test('a step that changes the records is left out', async () => {
  // Tidying takes it that a 64-bit product does not overflow, and this one does.
  const lines = `uint64_t Huge = ~Bbr->CycleStart;\nBbr->RecoveryWindow += (uint32_t)((Huge * 4LL / 4) >> 52);`;
  const [stock, source] = [await patched([]), await patched([atEndOf('CongestionControlOnDataLost', lines)])];
  const { tidied, steps } = await tidy(stock, source, recordComparer(notify), notify);
  expect(steps).toEqual([{ step: 'arithmetic', proof: null }]);
  expect(tidied.source).toEqual(source);
});
