import { expect, test } from '@jest/globals';
import { applyReply } from '../../candidates/apply.ts';
import { repairHintFor } from '../../candidates/repair-hint.ts';
import { stockSource } from '../../emulator/toolchain/msquic.ts';

async function hintFor(statement) {
  const reply = `UPDATE FUNCTION \`BbrCongestionControlGetExemptions\`:
\`\`\`c
uint8_t BbrCongestionControlGetExemptions(const QUIC_CONGESTION_CONTROL* Cc) {
    ${statement}
}
\`\`\``;
  const { source } = await applyReply(await stockSource('bbr', () => {}), reply);
  return repairHintFor(source, () => {});
}

test.each([
  ['return ((const QUIC_ACK_EVENT*)Cc)->Invented;', /members of QUIC_ACK_EVENT:\nuint64_t TimeNow;\n/],
  ['return Cc->Bbr.Invented;', /members of QUIC_CONGESTION_CONTROL_BBR:\n[^]*\nuint32_t BytesInFlight;/],
  ['return QuicCongestionControlGetConnection(Cc)->Invented;', /members of QUIC_CONNECTION:\n.*, Paths, /],
  [
    'return QuicCongestionControlGetConnection(Cc)->Settings.Invented;',
    /members of QUIC_SETTINGS_INTERNAL:[^]*PacingEnabled/,
  ],
  ['return Invented;', /Invented;$/],
])('the hint for `%s` quotes that line, and lists the members of its struct', async (statement, ending) => {
  const hint = await hintFor(statement);
  expect(hint).toContain(`\n>     ${statement}`);
  expect(hint).toMatch(ending);
});
