import { onSendReply } from './replies.js';

/** Stock, but with its window held to `bytes` while a condition on the path holds. */
function cappedWhile(condition, bytes) {
  return onSendReply(`QUIC_CONGESTION_CONTROL_BBR* Bbr = &Connection->CongestionControl.Bbr;
    uint64_t RttUs = Bbr->MinRttTimestampValid ? Bbr->MinRtt : 0;
    uint64_t BytesPerS = BbrCongestionControlGetBandwidth(Cc) / BW_UNIT;
    uint64_t Cap = CXPLAT_MAX(6000, ${bytes});
    (void)RttUs;
    (void)BytesPerS;
    if ((${condition}) && Bbr->CongestionWindow > Cap) Bbr->CongestionWindow = (uint32_t)Cap;`);
}

const inBand = (value, centre, width = 0.08) =>
  `${value} >= ${Math.round(centre * (1 - width))} && ${value} <= ${Math.round(centre * (1 + width))}`;
const halfBdp = 'BytesPerS * RttUs / 2000000';

export const rttBandReply = (rttMs) => cappedWhile(inBand('RttUs', 1000 * rttMs), halfBdp);

/** Faults that show in a small part of the space of scenarios. */
export const narrowFaults = {
  'RTT of 7 ms': rttBandReply(7),
  'RTT of 73 ms': rttBandReply(73),
  'RTT of 430 ms': rttBandReply(430),
  'rate of 37 Mbps': cappedWhile(inBand('BytesPerS', 37e6 / 8), halfBdp),
  'RTT of 130 ms, over 20 Mbps': cappedWhile(`${inBand('RttUs', 130_000)} && BytesPerS > 2500000`, halfBdp),
  'window of 6 MB at most': cappedWhile('1', 6e6),
};

/** Stock with other random numbers, and so with other luck on the same seed. */
export const reseededReply = (copy = 0) =>
  onSendReply(`uint8_t Unused[${1 + copy}];
    if (Connection->Stats.Send.TotalPackets < 50) CxPlatRandom(sizeof(Unused), Unused);`);
