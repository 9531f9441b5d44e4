import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { applyReply } from '../../../candidates/apply.ts';
import { toPatch } from '../../../candidates/patch/diff.ts';
import { sourceHash } from '../../../candidates/patch/hash.ts';
import { outlineSource } from '../../../candidates/patch/outline.ts';
import { loadParser } from '../../../candidates/patch/parser.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { checkProperty } from '../../support/property.ts';
import { damages, edited, envelopes, forms } from './renderings.ts';

// The real source repeats many of its lines, which is what sends an edit to the wrong place.
const stock = await stockSource('bbr', () => {});
await loadParser();
const lineIndexOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length - 1;

/** Each line of a definition that an edit can change. */
const sites = outlineSource(stock).code.items.flatMap(({ kind, names, text }) =>
  text.split('\n').flatMap((line, offset) => {
    const fits = kind === 'function' ? /^ +Bbr->\w+ = .*;$/.test(line) : /^const \w+ \w+ = .*;/.test(line);
    return fits ? { kind, name: names[0], text, line, offset } : [];
  }),
);

function editAt({ kind, name, text, line, offset }, action, value) {
  const changed = line.replace(/= .*/, `= ${value};`);
  const added = line.replace(/\S.*/, `Bbr->CwndGain += ${value};`);
  const actions = [
    [1, [changed]],
    [0, [added]],
    [1, []],
    [1, [changed, added]],
  ];
  const [count, lines] = actions[kind === 'function' ? action : 0];
  const code = text
    .split('\n')
    .toSpliced(offset, count, ...lines)
    .join('\n');
  const heading = `UPDATE ${kind === 'function' ? 'FUNCTION' : 'VARIABLE'} \`${name}\`:`;
  return { name, part: 'code', at: lineIndexOf(stock.code, text) + offset, count, lines, block: { heading, code } };
}

const member = {
  name: 'member',
  part: 'header',
  at: lineIndexOf(stock.header, '\n} QUIC_CONGESTION_CONTROL_BBR;'),
  count: 0,
  lines: ['    uint64_t Peak;'],
  block: { heading: 'ADD MEMBER TO `QUIC_CONGESTION_CONTROL_BBR`:', code: '    uint64_t Peak;' },
};

const keyOf = (table) => fc.constantFrom(...Object.keys(table));
const edit = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.nat(sites.length - 1), fc.nat(3), fc.integer({ min: 7001, max: 7999 })) },
  fc.constant(undefined),
);
const plans = fc.array(fc.record({ edit, form: keyOf(forms) }), { minLength: 1, maxLength: 4 });

/** One edit to a definition, each in its own form. */
function rendered(plan) {
  const all = plan.map(({ edit, form }) => ({ ...(edit ? editAt(sites[edit[0]], edit[1], edit[2]) : member), form }));
  const edits = all.filter(({ name }, index) => all.findIndex((each) => each.name === name) === index);
  return { edits, pieces: edits.map((each) => forms[each.form](stock, each)), intended: edited(stock, edits) };
}

const joined = (pieces) => `A steadier window.\n\n${pieces.join('\nThe next part.\n\n')}`;

async function expectIntended(reply, intended, { mayFail = false } = {}) {
  const { status, reason, sourceHash: hash } = await applyReply(stock, reply);
  if (mayFail && status !== 'ok') return false;
  expect({ reply, reason: mayFail ? null : reason, hash }).toEqual({ reply, reason: null, hash: sourceHash(intended) });
  return true;
}

test('whole edits, in any mix of forms, give the intended source and leave nothing out', () =>
  checkProperty(
    fc.asyncProperty(plans, keyOf(envelopes), async (plan, envelope) => {
      const { pieces, intended } = rendered(plan);
      await expectIntended(envelopes[envelope](joined(pieces)), intended);
    }),
    80,
  ));

test('a whole file or one diff gives it too, alone or with the same edits again in other forms', () =>
  checkProperty(
    fc.asyncProperty(plans, fc.boolean(), fc.boolean(), async (plan, asFile, again) => {
      const { pieces, intended } = rendered(plan.filter(({ form }) => form !== 'noContext').concat({ form: 'git' }));
      const files = [intended.code, intended.header].map((text) => `\`\`\`c\n${text}\`\`\`\n`).join('\n');
      await expectIntended(joined([asFile ? files : toPatch(stock, intended), ...(again ? pieces : [])]), intended);
    }),
    20,
  ));

test('a damaged edit gives the intended source, or a verdict other than ok', async () => {
  const outcomes = new Set();
  await checkProperty(
    fc.asyncProperty(plans, keyOf(damages), fc.nat(999), async (plan, damage, pick) => {
      const { pieces, intended } = rendered(plan);
      const changed = pieces.map((piece) => damages[damage](piece, pick));
      const index = changed.findLastIndex((piece, at) => piece !== pieces[at]);
      fc.pre(index >= 0);
      outcomes.add(await expectIntended(joined(pieces.with(index, changed[index])), intended, { mayFail: true }));
    }),
    200,
  );
  expect(outcomes).toEqual(new Set([true, false]));
});

test.each(Object.keys(forms))('the form %s holds, whole and under each damage that fits it', (form) =>
  checkProperty(
    fc.asyncProperty(edit, fc.nat(999), async (edit, pick) => {
      // The block shows a damaged one that is dropped whole.
      const { pieces, intended } = rendered([
        { edit, form },
        { edit: [0, 0, 7000], form: 'block' },
      ]);
      await expectIntended(joined(pieces), intended);
      for (const damage of Object.values(damages)) {
        const changed = damage(pieces[0], pick);
        if (changed !== pieces[0])
          await expectIntended(joined([...pieces.slice(1), changed]), intended, { mayFail: true });
      }
    }),
    1,
  ),
);

test('a whole file that is cut off or shortened gives the intended source, or a verdict other than ok', () =>
  checkProperty(
    fc.asyncProperty(fc.nat(sites.length - 1), fc.nat(99_999), async (site, pick) => {
      const { intended } = rendered([{ edit: [site, 0, 7000], form: 'git' }]);
      const statements = sites.filter(({ kind }, index) => kind === 'function' && index !== site);
      const { line } = statements[pick % statements.length];
      const cut = intended.code.slice(0, pick % intended.code.length);
      const shortened = `${intended.code.replace(`\n${line}\n`, '\n    // ... existing code ...\n')}\`\`\`\n`;
      for (const code of [cut, shortened]) await expectIntended(`\`\`\`c\n${code}`, intended, { mayFail: true });
    }),
    10,
  ));

test('a reply that stops inside its last edit does the same', () =>
  checkProperty(
    fc.asyncProperty(plans, fc.nat(9999), async (plan, pick) => {
      const { pieces, intended } = rendered(plan);
      const last = pieces.at(-1);
      const first = /diff --git|--- a|```\w+|\*\*\* [Ba]|<old_str>|--- SEARCH|UPDATE|ADD/.exec(last);
      const from = first.index + first[0].length;
      const cut = last.slice(0, from + (pick % (last.length - from)));
      await expectIntended(joined(pieces.with(-1, cut)), intended, { mayFail: true });
    }),
    80,
  ));
