import { createTwoFilesPatch } from 'diff';
import { stockSource } from '../../dist/emulator/toolchain/msquic.js';

const connection = 'QuicCongestionControlGetConnection(Cc)';
const packets = `${connection}->Packets[QUIC_ENCRYPT_LEVEL_1_RTT]`;
const rttUs = `${connection}->Paths[0].SmoothedRtt`;
const bitsPerSecond = 'BbrCongestionControlGetBandwidth(Cc)';
const windowBytes = (condition, bytes) => ({
  UpdateCongestionWindow: `if (${condition}) { Cc->Bbr.CongestionWindow = ${bytes}; return; }`,
});
const smallWindowFor = (us) => `Cc->Bbr.FaultUs = CxPlatTimeUs64() + ${us};`;
const keepFirstRtt = 'if (!Cc->Bbr.FaultUs && Cc->Bbr.MinRttTimestampValid) Cc->Bbr.FaultUs = Cc->Bbr.MinRtt;';
const whileFaulty = windowBytes('CxPlatTimeUs64() < Cc->Bbr.FaultUs', 6000);

/** For each fault, the statements that it puts at the start of stock's functions. `FaultUs` is a member for its use. */
const faults = {
  'a window of at most 2 MB': windowBytes('Cc->Bbr.CongestionWindow >= 2000000', 2000000),
  'a window too large below 250 kbps': windowBytes(`Cc->Bbr.BtlbwFound && ${bitsPerSecond} < 250000`, 36000),
  'a small window above 400 ms': windowBytes('Cc->Bbr.BtlbwFound && Cc->Bbr.MinRtt > 400000', 300000),
  'a small window below 3 ms': windowBytes('Cc->Bbr.BtlbwFound && Cc->Bbr.MinRtt < 3500', 100000),
  'it backs off at loss without a queue': {
    OnDataLost: `if (Cc->Bbr.BtlbwFound && ${rttUs} < Cc->Bbr.MinRtt * 5 / 4) ${smallWindowFor(rttUs)}`,
    ...whileFaulty,
  },
  'it backs off at reordering': { OnSpuriousCongestionEvent: smallWindowFor(30000), ...whileFaulty },
  'it backs off too far at ECN marks': windowBytes(`${packets} && ${packets}->EcnCeCounter`, 40000),
  'it yields to a queue that another flow fills': {
    OnDataAcknowledged: keepFirstRtt,
    ...windowBytes(`Cc->Bbr.BtlbwFound && Cc->Bbr.FaultUs < 50000 && ${rttUs} > 6 * Cc->Bbr.FaultUs`, 30000),
  },
  'it starts slowly after an idle time': {
    OnDataSent: `if (Cc->Bbr.LastSendUs && !Cc->Bbr.BytesInFlight && CxPlatTimeUs64() > Cc->Bbr.LastSendUs + 1000000)
      ${smallWindowFor(300000)}
      Cc->Bbr.LastSendUs = CxPlatTimeUs64();`,
    ...whileFaulty,
  },
  'its window grows after three minutes': windowBytes(
    `CxPlatTimeUs64() > ${connection}->Stats.Timing.Start + 180000000`,
    60000,
  ),
  'it holds back small responses': windowBytes(
    `Cc->Bbr.RoundTripCounter > 20 && Cc->Bbr.MinRtt > 15000 && ${bitsPerSecond} > 500000 &&
      ${connection}->Send.OrderedStreamBytesSent < 5000 * Cc->Bbr.RoundTripCounter`,
    2000,
  ),
  "the client's window never grows": windowBytes(`QuicConnIsClient(${connection})`, 12000),
  'it does not recover from a dead link': {
    OnDataSent: `if (Cc->Bbr.LastSendUs && Cc->Bbr.BytesInFlight > 20000 && CxPlatTimeUs64() > Cc->Bbr.LastSendUs + 900000)
      ${smallWindowFor(1500000)}
      Cc->Bbr.LastSendUs = CxPlatTimeUs64();`,
    ...whileFaulty,
  },
  'it reads past an array when the RTT has risen': {
    OnDataAcknowledged: `if (Cc->Bbr.RttSampleExpired && Cc->Bbr.FaultUs && Cc->Bbr.MinRtt > 4 * Cc->Bbr.FaultUs)
      Cc->Bbr.LastSendUs = kPacingGain[Cc->Bbr.PacingCycleIndex + 8];
      ${keepFirstRtt}`,
  },
};

function replaced(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`Stock has nothing that matches ${pattern}.`);
  return text.replace(pattern, replacement);
}

async function patchOf(name, statements) {
  const stock = await stockSource('bbr', console.error);
  const code = Object.entries(statements).reduce(
    (text, [suffix, added]) =>
      replaced(text, new RegExp(`^BbrCongestionControl${suffix}\\([^)]*\\)\\s*\\{`, 'm'), `$&\n    ${added}`),
    stock.code,
  );
  const header = replaced(stock.header, /^\} QUIC_CONGESTION_CONTROL_BBR;/m, '    uint64_t FaultUs, LastSendUs;\n$&');
  const diff = (file, before, after) => createTwoFilesPatch(`a/src/core/${file}`, `b/src/core/${file}`, before, after);
  return { name, text: diff('bbr.c', stock.code, code) + diff('bbr.h', stock.header, header) };
}

export const plantedFaults = () => Promise.all(Object.entries(faults).map(([name, added]) => patchOf(name, added)));

/** Stock, but each end first draws so many random bytes, so that all its later draws differ. */
export const copyOfStock = (bytes) =>
  patchOf(`copy ${bytes}`, { Initialize: `uint8_t Unused[${bytes}]; CxPlatRandom(sizeof(Unused), Unused);` });
