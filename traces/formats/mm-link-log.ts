import { capacityOf, type Deliveries } from '../deliveries.ts';
import type { TraceFormat } from './format.ts';

const headCharacters = 16_384;
const packetBytes = 1500;

/** The log of mahimahi's `mm-link`. Its `#` lines are the chances to deliver, whether or not a packet used them. */
export const mmLinkLog: TraceFormat = {
  name: 'mm-link-log',
  options: [],
  recognises({ text }) {
    const head = text.slice(0, headCharacters);
    const hasPackets = /^[\d.]+[ \t]\+[ \t]\d+/m.test(head) && /^[\d.]+[ \t][-#][ \t]\d+/m.test(head);
    return hasPackets || /^# (mahimahi mm-link|base timestamp:)/m.test(head);
  },
  read(file) {
    const { text } = file;
    const { timesMs, counts }: Deliveries = { timesMs: [], counts: [] };
    let baseMs = Number(/^# base timestamp: *(\d{1,15})/m.exec(text.slice(0, headCharacters))?.[1] ?? 0);
    for (const match of text.matchAll(/^[ \t]*(\d{1,15}(?:\.\d+)?)[ \t]+#[ \t]+(\d{1,6})\b/gm)) {
      if (timesMs.length === 0 && Number(match[1]) < baseMs) baseMs = 0;
      const timeMs = Math.ceil(Number(match[1]) - baseMs);
      const packets = Math.max(1, Math.round(Number(match[2]) / packetBytes));
      if (timeMs < timesMs.at(-1)!) {
        const line = text.slice(0, match.index).split('\n').length;
        file.refuse('the time goes back, so the file holds several logs. Give each its own file', { line });
      }
      if (timeMs === timesMs.at(-1)) counts[counts.length - 1]! += packets;
      else {
        timesMs.push(timeMs);
        counts.push(packets);
      }
    }
    if (timesMs.length === 0) {
      file.refuse(
        'it is a log of packets with no chances to deliver ("12 # 1504"). Give the trace that mm-link played',
      );
    }
    return capacityOf(file, { timesMs, counts });
  },
};
