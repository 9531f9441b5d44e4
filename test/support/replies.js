const block = (heading, code) => `${heading}:\n\`\`\`c\n${code}\n\`\`\`\n`;

export const constantReply = (name, value) =>
  block(`UPDATE VARIABLE \`${name}\``, `const uint32_t ${name} = ${value};`);

/** A reply whose statements run whenever a packet is sent, with `Cc` and `Connection` at hand. */
export const onSendReply = (statements, above = '') =>
  block(
    'UPDATE FUNCTION `BbrCongestionControlGetExemptions`',
    `${above}
uint8_t BbrCongestionControlGetExemptions(const QUIC_CONGESTION_CONTROL* Cc)
{
    QUIC_CONNECTION* Connection = QuicCongestionControlGetConnection(Cc);
    (void)Connection;
    ${statements}
    return Cc->Bbr.Exemptions;
}`,
  );

/** The same for an end that sends too little to fill its window, as a client of small requests does. */
export const everyPacketReply = (statements) =>
  block(
    'UPDATE FUNCTION `BbrCongestionControlIsAppLimited`',
    `BOOLEAN BbrCongestionControlIsAppLimited(const QUIC_CONGESTION_CONTROL* Cc)
{
    QUIC_CONNECTION* Connection = QuicCongestionControlGetConnection(Cc);
    ${statements}
    return Cc->Bbr.BandwidthFilter.AppLimited;
}`,
  );

/** Holds the window to so many packets whenever the condition on `Bbr` is true. */
export const cappedReply = (packets, when = 'TRUE') =>
  onSendReply(`QUIC_CONGESTION_CONTROL_BBR* Bbr = &Connection->CongestionControl.Bbr;
    if (${when}) Bbr->CongestionWindow = CXPLAT_MIN(Bbr->CongestionWindow, ${packets} * 1472);`);

export const crashingReply = onSendReply('volatile int Zero = 0; Connection->Stats.Send.CongestionCount = 7 / Zero;');
export const hangingReply = onSendReply('for (volatile int Spin = 1; Spin;) {}');

/** What the stand-in model answers: the same for a slot each time, with some failures and repeats as a model has. */
export function seededReply({ headers }) {
  const seed = Number(headers['x-request-seed']);
  if (seed % 8 === 0) return 'I would rather not.';
  const name = ['kCwndGain', 'kHighGain', 'kStartupGrowthTarget'][(seed >>> 3) % 3];
  return constantReply(name, 260 + 10 * ((seed >>> 8) % 30));
}
