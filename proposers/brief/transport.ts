import type { TargetName } from '../../campaign/source.ts';
import { membersOf, msquicStructs, type Struct } from '../../candidates/structs.ts';
import { listing } from '../listing.ts';

const eventStructs = [
  ...['QUIC_ACK_EVENT', 'QUIC_LOSS_EVENT', 'QUIC_ECN_EVENT'],
  ...['QUIC_SENT_PACKET_METADATA', 'LAST_ACKED_PACKET_INFO', 'QUIC_SEND_PACKET_FLAGS'],
];
const timingMember = /Rtt|Delay|^Mtu$/;

const factsFor = (target: TargetName): string[] => [
  'Times are in microseconds. `CxPlatTimeDiff64(A, B)` takes the earlier time first, and gives B - A. You may call `CxPlatTimeUs64` and `CxPlatRandom`.',
  ...(target === 'bbr'
    ? ["The bandwidth filter's values are in bits a second, and windows and allowances are in bytes."]
    : []),
  'The sender asks `GetSendAllowance` each time that it tries to send. It rounds the answer up to whole packets: an ' +
    'allowance of 1 byte sends a full packet. When the allowance runs out while `CanSend` is true, it asks again on a timer of 1 ms.',
  '`TimeSinceLastSend` counts from the last time that the sender asked, whether or not it sent. It restarts when a ' +
    'closed window opens.',
  'Packets start at about 1,200 bytes and grow to about 1,470. The first window is the setting `InitialWindowPackets`, which is 10.',
  'The peer acknowledges every second packet, or after 25 ms. Once the sender has sent a burst of over 40 packets, it ' +
    'asks for only one acknowledgement for each such burst, and keeps to that.',
  'The send buffer holds all from the oldest unacknowledged byte on, so a lost packet can stall it. It starts at 128 kB, ' +
    'and `QuicSendBufferConnectionAdjust` grows it by halves until it exceeds `GetBytesInFlightMax`. A controller may ' +
    "report more there than was in flight. That costs the server memory, so say it in your idea. The client's receive window is beyond your reach.",
  '`SetAppLimited` is called when a packet has been sent, the window has room, and the stream has nothing more that it may send.',
  '`AckedPackets` is a list, linked by `Next`. It is NULL when `IsImplicit` is set.',
  '`HasLoss` stays true for about two probe time-outs after a lost packet was sent, so it does not mean a new loss. ' +
    '`OnDataLost` reports those.',
  'The one-way delays are measured only if both ends turn on an extension that is off by default, so do not rely on them.',
  '`Reset` also runs when the path changes. It must set every member that `Initialize` sets, yours included.',
];

const withoutEmptyLines = ({ text }: Struct): string => text.replace(/\n\s*(\/\/\s*)?(?=\n)/g, '');

/** What the author of a controller must know, and its source does not say. `msquic` is the folder of the one in use. */
export async function describeTransport(target: TargetName, msquic: string): Promise<string> {
  const [events, paths] = await Promise.all([
    msquicStructs(msquic, eventStructs),
    msquicStructs(msquic, ['QUIC_PATH']),
  ]);
  const timing = paths.flatMap(membersOf).filter(({ names }) => names.some((name) => timingMember.test(name)));
  return [
    '# What the source does not say',
    factsFor(target)
      .map((fact) => `- ${fact}`)
      .join('\n'),
    listing(
      'The structs that MsQuic hands to the controller, which you cannot change',
      'c',
      events.map(withoutEmptyLines).join('\n\n'),
    ),
    listing(
      'Some members of `QuicCongestionControlGetConnection(Cc)->Paths[0]`, to read only',
      'c',
      timing.map(({ text }) => text).join('\n'),
    ),
  ].join('\n\n');
}
