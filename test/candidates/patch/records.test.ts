import { expect, test } from '@jest/globals';
import { applyReply } from '../../../candidates/apply.ts';
import { withoutRecords, withRecordsBlanked } from '../../../candidates/patch/strip-records.ts';
import { stockSource } from '../../../emulator/toolchain/msquic.ts';
import { diagnose } from '../../../emulator/toolchain/diagnose.ts';
import { notify } from '../../support/links.ts';
import { onSendReply } from '../../support/replies.js';

const applied = async (code) => applyReply(await stockSource('bbr', notify), onSendReply(code));

test('without its records, a patch builds in plain MsQuic with no warning', async () => {
  const { source } = await applied(`uint32_t OnlyShown = Cc->Bbr.CongestionWindow;
    if (Cc->Bbr.BtlbwFound) CCFORGE_RECORD("Window", OnlyShown); else CCFORGE_RECORD ( "Idle" , // never
      1);`);
  expect((await diagnose(source, notify)).warnings[0].text).toMatch('CCFORGE_RECORD');
  const plain = withoutRecords(source);
  expect(plain.code).toContain('if (Cc->Bbr.BtlbwFound) (void)(OnlyShown); else (void)0;');
  expect((await diagnose(plain, notify)).warnings).toEqual([]);
});

const inFunction = (line) => ({ header: '', code: `void F(int Gain) {\n    Use(Gain);\n${line}}\n` });

test.each([
  ['Gain / 256.0', ''],
  ['(double)(CXPLAT_MAX(Gain,\n 1))', ''],
  ['Rate(Gain) / 8.0', '    (void)(Rate(Gain));\n'],
  ['Gain ? Rate(Gain) : 0', '    (void)(Gain ? Rate(Gain) : 0);\n'],
  ['++Gain', '    (void)(++Gain);\n'],
])('of a record of %j, an export keeps only the effect, and the review sees nothing', (value, kept) => {
  const source = inFunction(`    CCFORGE_RECORD("A", ${value});\n`);
  expect(withoutRecords(source)).toEqual(inFunction(kept));
  expect(withRecordsBlanked(source)).toEqual(inFunction(`    (void)0${value.includes('\n') ? '\n' : ''};\n`));
});

test('what shares a line with a record stays in its place', () => {
  const source = inFunction('    CCFORGE_RECORD("A", Gain); Use(1); CCFORGE_RECORD("B", Gain);\n');
  expect(withoutRecords(source)).toEqual(inFunction('    Use(1);\n'));
});

test.each([
  ['CCFORGE_RECORD("=1+1", 1);', /letters, digits and underscores/],
  ['CCFORGE_RECORD("<b>", 1);', /letters, digits and underscores/],
  [`CCFORGE_RECORD("${'N'.repeat(32)}", 1);`, /up to 31/],
  ['CCFORGE_RECORD(Cc->Name, 1);', /other than CCFORGE_RECORD\("Name", value\)/],
  ['\n#ifdef CCFORGE_RECORD\n    return 9;\n#endif\n', /other than CCFORGE_RECORD/],
  ['ccforge_record("A", 1);', /Going round/],
  [[...'ABCDEFGHI'].map((name) => `CCFORGE_RECORD("${name}", 1);`).join(' '), /more than 8 names/],
])('%j is refused', async (code, reason) => {
  expect(await applied(code)).toEqual({ status: 'refused', reason: expect.stringMatching(reason) });
});
