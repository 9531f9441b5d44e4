import { onSendReply } from './replies.js';

const reseeding = `uint8_t Unused;
    if (Connection->Stats.Send.TotalPackets < 50) CxPlatRandom(sizeof(Unused), &Unused);`;

/** Stock with other random numbers, and so with other luck on the same seed. */
export const reseededReply = onSendReply(reseeding);

/** The same, with a window of half its bandwidth-delay product while its least RTT is within 8% of this one. */
export const rttBandReply = (rttMs) =>
  onSendReply(`${reseeding}
    QUIC_CONGESTION_CONTROL_BBR* Bbr = &Connection->CongestionControl.Bbr;
    if (Bbr->MinRttTimestampValid && Bbr->MinRtt >= ${920 * rttMs} && Bbr->MinRtt <= ${1080 * rttMs}) {
        uint64_t HalfBdp = BbrCongestionControlGetBandwidth(Cc) / BW_UNIT * Bbr->MinRtt / 2000000;
        Bbr->CongestionWindow = (uint32_t)CXPLAT_MIN(Bbr->CongestionWindow, CXPLAT_MAX(6000, HalfBdp));
    }`);
