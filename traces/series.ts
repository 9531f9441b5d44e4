import { quoted } from './message.ts';
import { looksLikeNumber } from './numbers.ts';
import type { Sample } from './samples.ts';
import type { TraceFile } from './trace-file.ts';
import { wordsOf } from './units.ts';

const streamName =
  /^(\w+ )?(stream|flow|socket|conn(ection)?|thread|port|transfer(?= ?id))( ?(id|no|nr|num\w*|index))?$/;
const seriesName =
  /\b(series|dir(ection)?|link|path|if(ace)?|interface|operator|carrier|provider|isp|device|ue|sim|user|client|host|node|sender)\b/;
const identityName = /\b(id|run|trace|test|label|name|type|rnti|imsi)\b/;
const direction = /^((down|up)(link|load|stream)?|dl|ul|rx|tx|in|out|sent|send(er)?|recv|receive[dr]?)$/i;
const totalLabel = /^\[?(sum|total|all|-1)\]?$/i;
const maxLabels = 128;

/** A column with a few values that recur, and so may say which series a row belongs to. */
interface Labels {
  column: number;
  groups: Map<string, Sample[]>;
  /** Rows of one time have several labels. */
  isConcurrent: boolean;
  /** Each label has one row a time. */
  isKey: boolean;
  /** The labels take turns, whatever their times. */
  takesTurns: boolean;
  /** All the rows of a label stand together. */
  areInBlocks: boolean;
}

/**
 * The samples of each parallel stream, whose rates add up; most tables have one. Several series of any other kind,
 * such as two directions or two operators, are no trace of one link, and are refused.
 */
export function streamsOf(file: TraceFile, samples: Sample[], columns: number[]): Sample[][] {
  const { table } = file;
  const times = new Set(samples.map((sample) => sample.timeMs)).size;
  const all = columns.flatMap((column) => labelsOf(samples, column, times) ?? []);
  const isNamed = ({ column }: Labels, name: RegExp): boolean => name.test(wordsOf(table.nameOf(column)));
  const isDirection = ({ groups }: Labels): boolean => [...groups.keys()].every((label) => direction.test(label));
  const isText = ({ groups }: Labels): boolean => ![...groups.keys()].some(looksLikeNumber);
  const overlaps = (labels: Labels): boolean => labels.isConcurrent || labels.takesTurns;
  const describe = ({ column, groups }: Labels): string => {
    const names = [...groups.keys()].slice(0, 4).map(quoted).join(', ') + (groups.size > 4 ? ', ...' : '');
    return `${table.describe(column)} tells ${groups.size} series apart (${names})`;
  };

  const links = all.filter((labels) => isDirection(labels) || isNamed(labels, seriesName));
  const streams = all.find((labels) => isNamed(labels, streamName) && (labels.isKey || labels.takesTurns));
  const keyed = all.find((labels) => labels.isKey && (isText(labels) || isNamed(labels, identityName)));
  const mixed = links.find(overlaps) ?? (streams ? undefined : keyed);
  if (mixed) {
    const add = isDirection(mixed) ? '' : '. If they are parallel streams on one link, call the column "stream"';
    const order = mixed.areInBlocks ? 'they cover the same times, one after the other' : 'their rows are interleaved';
    const [, second] = mixed.groups.values();
    file.refuse(`${describe(mixed)}, and ${order}. Give each its own file${add}`, second![0]!.row);
  }
  if (streams) {
    const total = [...streams.groups].find(([label]) => totalLabel.test(label));
    file.warn(`${describe(streams)}; ${total ? 'reading their total' : 'adding them up as parallel streams'}`);
    return total ? [total[1]] : [...streams.groups.values()];
  }
  const doubtful =
    links[0] ?? all.find((labels) => labels.takesTurns && (isText(labels) || isNamed(labels, identityName)));
  if (doubtful) {
    file.warn(`${describe(doubtful)}; reading them as one. If they are not one link, give each its own file`);
  } else if (times > 1 && samples.length >= 1.5 * runsOfOneTime(samples)) {
    const cause = `${samples.length} rows share ${times} times, and rows of one time are averaged`;
    const streamFix = 'If they are parallel streams, number them in a column "stream"';
    file.warn(`${cause}. ${streamFix}; if they are interleaved series, give each its own file`);
  }
  return [samples];
}

/** A time that comes again further down is a step back, which is refused and not averaged. */
function runsOfOneTime(samples: Sample[]): number {
  return samples.filter(({ timeMs }, index) => timeMs !== samples[index - 1]?.timeMs).length;
}

function labelsOf(samples: Sample[], column: number, times: number): Labels | undefined {
  const labelOf = (sample: Sample | undefined): string => sample?.row.cells[column] ?? '';
  const groups = new Map<string, Sample[]>();
  for (const sample of samples) {
    const group = groups.get(labelOf(sample));
    if (group) group.push(sample);
    else if (groups.set(labelOf(sample), [sample]).size > Math.min(maxLabels, samples.length / 2)) return undefined;
  }
  if (groups.size < 2) return undefined;
  const pairs = [...groups.values()].reduce((sum, group) => sum + new Set(group.map(({ timeMs }) => timeMs)).size, 0);
  const changes = samples.filter((sample, index) => labelOf(sample) !== labelOf(samples[index - 1])).length;
  const recurs = samples.filter((sample, index) => labelOf(sample) === labelOf(samples[index - groups.size])).length;
  const isConcurrent = pairs >= 1.2 * times;
  return {
    column,
    groups,
    isConcurrent,
    areInBlocks: changes <= groups.size,
    isKey: isConcurrent && pairs >= 0.95 * samples.length,
    takesTurns: changes >= 0.8 * samples.length && recurs >= 0.8 * (samples.length - groups.size),
  };
}

/** Where every rate is written twice, for its start and its end, an end at the next start has no weight. */
export function withoutCorners(samples: Sample[]): Sample[] {
  const isDrawnAsSteps = samples.every(({ timeMs, mbps }, index) => {
    const start = samples[index - 1];
    return index % 2 === 0 || (mbps === start!.mbps && timeMs > start!.timeMs);
  });
  return isDrawnAsSteps ? samples.filter(({ timeMs }, index) => timeMs !== samples[index + 1]?.timeMs) : samples;
}
