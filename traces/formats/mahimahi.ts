import { isClockTime } from '../clock.ts';
import { isDelayName, isRateName } from '../columns.ts';
import { capacityOf, type Deliveries } from '../deliveries.ts';
import { missingValue } from '../header.ts';
import { notData } from '../layout.ts';
import { quoted } from '../message.ts';
import type { TraceFile } from '../trace-file.ts';
import { mbpsPerUnit, msPerUnit } from '../units.ts';
import type { TraceFormat } from './format.ts';

/** A number alone on its line, with whatever a spreadsheet or a comment put around it. */
const numberLine = /^[\s,;]*"?(\d{1,15}(?:\.\d*)?(?:[eE]\+?\d\d?)?)(?:"[\s,;]*|[\s,;]*)(?:#.*)?$/;
const isBlank = (line: string): boolean => /^[\s,;"]*$/.test(line) || notData.test(line);
const headCharacters = 16_384;
/** A recorded link has more different timestamps, and rates that never fall seldom have so many values. */
const fewestRecordedTimes = 100;

/** A line for each chance to deliver a packet, holding its millisecond. Too many lines for a table: read in a pass. */
export const mahimahi: TraceFormat = {
  name: 'mahimahi',
  options: [],
  recognises({ text, options, json }) {
    if (json !== undefined) return false;
    const head = text.length > headCharacters ? text.slice(0, text.lastIndexOf('\n', headCharacters) + 1) : text;
    const lines = head.split('\n').filter((line) => !isBlank(line));
    const start = lines.findIndex((line) => timestampOf(line) >= 0);
    if (start < 0) return false;
    const name = lines[start - 1] ?? '';
    if (!/\d|\bms\b/.test(name) && namesRates(name)) return false;
    if (/^\s*[a-z_-]+( ?\(\w+\))?\s*$/i.test(name) && isDelayName(name)) return false;
    // In a table whose rates are mostly empty, the times stand alone too.
    if (/[,;\t]$/.test(lines[start]!) && lines.filter((line) => /^[\d.]+[,;\t] ?\d/.test(line)).length > 1)
      return false;
    const values = lines.map(timestampOf).filter((value) => value >= 0);
    // A few bad lines do not make it another format; `read` names them.
    if (values.length * 2 <= lines.filter((line, index) => index >= start || !isTitle(line)).length) return false;
    if (options.unit === undefined) return true;
    // The unit may be meant for other files of the same folder.
    const isRecording = text.length > headCharacters || new Set(values).size >= fewestRecordedTimes;
    return isRecording && values.every((value, index) => value >= (values[index - 1] ?? 0));
  },
  read(file) {
    const deliveries = countTimestamps(file);
    if (isClockTime(String(deliveries.timesMs[0]))) file.refuse('it has clock times and no rates. Add a rate to each');
    const { length } = deliveries.timesMs;
    const isShort = length > 1 && length < fewestRecordedTimes && file.text.length <= headCharacters;
    if (file.options.unit !== undefined || isShort) {
      const fix = isShort ? 'give their unit (--unit)' : 'write their unit, such as Mbps, on a line above them';
      file.warn(
        `the numbers never fall, so they are read as mahimahi's timestamps. If they are rates, one a second, ${fix}`,
      );
    }
    return capacityOf(file, deliveries);
  },
};

/** A title such as "Uplink capacity of the tram" is no column's name. */
function namesRates(line: string): boolean {
  return mbpsPerUnit(line) !== undefined || (!/\s/.test(line.trim()) && isRateName(line));
}

/** NaN unless the line is a whole number. */
function timestampOf(line: string): number {
  const value = Number(numberLine.exec(line)?.[1]);
  return Number.isSafeInteger(value) ? value : NaN;
}

function countTimestamps(file: TraceFile): Deliveries {
  const { text } = file;
  const [timesMs, counts]: [number[], number[]] = [[], []];
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = (text.indexOf('\n', start) + 1 || text.length + 1) - 1;
    const content = text.slice(start, end);
    start = end + 1;
    const timeMs = timestampOf(content);
    if (timeMs === timesMs.at(-1)) {
      counts[counts.length - 1]!++;
    } else if (timeMs < timesMs.at(-1)!) {
      const cause = `${timeMs} follows ${timesMs.at(-1)}, but mahimahi's timestamps never go back`;
      file.refuse(`${cause}. If these are rates, one a second, give their unit (--unit)`, { line });
    } else if (timeMs >= 0) {
      timesMs.push(timeMs);
      counts.push(1);
    } else if (!isBlank(content) && (timesMs.length > 0 || !isTitle(content))) {
      file.refuse(`${quoted(content)} is not a whole number of milliseconds. Correct it or remove the line`, { line });
    }
  }
  return { timesMs, counts };
}

function isTitle(line: string): boolean {
  const namesOtherUnit = line.length < 20 && !/\d/.test(line) && (msPerUnit(line) ?? 1) !== 1;
  return !/^[-+]?[\d.,;\s]*$/.test(line) && !missingValue.test(line.trim()) && !namesOtherUnit;
}
