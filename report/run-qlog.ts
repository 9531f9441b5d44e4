// qlog 0.3, which is the newest that qvis reads: draft-ietf-quic-qlog-main-schema-03 and -quic-events-02.
import type { FlowPoint, TimeSeries } from '../evaluation/time-series.ts';

interface QlogEvent {
  /** In milliseconds. */
  time: number;
  name: string;
  data: object;
}

const msOf = (seconds: number): number => Math.round(seconds * 1000);

function traceOf(title: string, type: 'server' | 'network', events: QlogEvent[]): object {
  return {
    title,
    vantage_point: { name: 'ccforge', type },
    common_fields: { protocol_type: ['QUIC'], time_format: 'relative', reference_time: 0 },
    events: events.toSorted((a, b) => a.time - b.time),
  };
}

function stepEvents(time: number, point: FlowPoint, valueNames: string[]): QlogEvent[] {
  const { window, pacing, flowControl, application } = point.blocked;
  const own = {
    goodput_mbps: point.goodputMbps,
    blocked: { window, pacing, flow_control: flowControl, application },
    patch: Object.fromEntries(valueNames.map((name, index) => [name, point.values[index]])),
  };
  const metrics = {
    min_rtt: point.minRttMs,
    smoothed_rtt: point.smoothedRttMs,
    latest_rtt: point.rttMs,
    congestion_window: point.windowBytes ?? undefined,
    bytes_in_flight: point.inFlightBytes,
  };
  return [
    ...(point.minRttMs === null ? [] : [{ time, name: 'recovery:metrics_updated', data: metrics }]),
    { time, name: 'ccforge:flow_updated', data: own },
  ];
}

function packetEvent([, timeUs, packetNumber, bytes, lost]: TimeSeries['packets'][number]): QlogEvent {
  const [time, header] = [timeUs / 1000, { packet_type: '1RTT', packet_number: packetNumber }];
  return lost
    ? { time, name: 'recovery:packet_lost', data: { header } }
    : { time, name: 'transport:packet_sent', data: { header, raw: { length: bytes } } };
}

/** A trace for each flow's server, and one for the down link. */
export function qlogOf(title: string, { link, flows, packets }: TimeSeries): string {
  const servers = flows.map(({ label, valueNames, points }, index) =>
    traceOf(`flow ${label}`, 'server', [
      ...packets.filter(([flow]) => flow === index).map(packetEvent),
      ...points.flatMap((point, step) => stepEvents(msOf(link[step]!.timeS), point, valueNames)),
    ]),
  );
  const linkEvents = link.map((point) => ({
    time: msOf(point.timeS),
    name: 'ccforge:link_updated',
    data: {
      capacity_mbps: point.capacityMbps,
      link_mbps: point.linkMbps,
      queue_bytes: point.queueBytes,
      queue_delay: point.queueDelayMs ?? undefined,
      dropped_packets: point.droppedPackets,
      marked_packets: point.markedPackets,
      randomly_lost_packets: point.randomlyLostPackets,
    },
  }));
  const traces = [...servers, traceOf('down link', 'network', linkEvents)];
  return JSON.stringify({ qlog_version: '0.3', qlog_format: 'JSON', title, traces });
}
