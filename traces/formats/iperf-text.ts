import { stripVTControlCharacters } from 'node:util';
import { Ends } from '../iperf-ends.ts';
import { capacityOfTests, printedMs, testsOf, type Report } from '../iperf-reports.ts';
import { notData } from '../layout.ts';
import { quoted } from '../message.ts';
import type { TraceFile } from '../trace-file.ts';
import type { TraceFormat } from './format.ts';

const number = String.raw`\d{1,12}(?:[.,]\d{1,20})?`;
const reportLine = new RegExp(
  String.raw`(?:\[ *(?<id>\*? *\d+|[A-Z][-A-Z\d]*)\] ?(?:\[(?<role>[RT]X)-[CS]\])?|^)\s*` +
    String.raw`(?<start>${number}) ?-\s*(?<end>${number})\s+sec\s+(?<amount>${number})\s+(?<amountPrefix>[KMGT]?)Bytes\s+` +
    String.raw`(?<rate>${number})\s+(?<prefix>[KMGT]?)(?<unit>bits|Bytes)/sec(?<rest>.*)`,
);
const headerLine = /\[(?: *ID|SUM-cnt)\](?:\[Role\])?\s+Interval/;
const errorLine = /(iperf3: (error|interrupt)|connect failed).*/;
const maxStreams = 256;
const longestLine = 400;
const headCharacters = 65_536;

type Fields = Record<'start' | 'end' | 'amount' | 'amountPrefix' | 'rate' | 'prefix' | 'unit' | 'rest', string> &
  Partial<Record<'id' | 'role', string>>;

/** What iperf 2 and iperf3 print, with or without a time or a title before each line. */
export const iperfText: TraceFormat = {
  name: 'iperf-text',
  options: [],
  recognises({ text }) {
    const head = text.slice(0, headCharacters);
    if (errorLine.test(head) && !/\{|^\s*\d[^a-z\n]*$/im.test(head)) return true;
    if (!/Interval|\/sec/.test(head)) return false;
    // JSON may quote the server's text, and a table's comments may quote anything.
    const lines = linesOf(head).filter((line) => !line.includes('\\n') && !notData.test(line));
    return lines.some((line) => headerLine.test(line) || printedMs(fieldsOf(line)?.start ?? '0') > 0);
  },
  read(file) {
    const reports = readReports(file);
    const error = errorLine.exec(file.text)?.[0];
    if (error) {
      const cause = `iperf reported ${JSON.stringify(error.slice(0, 200))}`;
      if (reports.length === 0) file.refuse(`${cause}. Record it again`);
      file.warn(`${cause}; reading what it measured`);
    }
    return capacityOfTests(file, testsOf(file, reports));
  },
};

function linesOf(text: string): string[] {
  return text.split('\n').map((line) => stripVTControlCharacters(line.slice(0, longestLine)));
}

function fieldsOf(line: string): Fields | undefined {
  return line.includes('/sec') ? (reportLine.exec(line)?.groups as Fields | undefined) : undefined;
}

function readReports(file: TraceFile): Report[] {
  const reports: Report[] = [];
  const ends = new Ends();
  const omitted = new Set<string>();
  let [skipsServer, isServerReport] = [false, false];
  for (const [index, text] of linesOf(file.boundedText).entries()) {
    const line = index + 1;
    if (notData.test(text)) continue;
    // A client may quote the server, whose figures are needed only if the client received nothing.
    if (/Server output:/.test(text)) skipsServer = reports.slice(-maxStreams).some(({ end }) => end === 'receiver');
    else if (/Connecting to host|iperf Done/.test(text)) skipsServer = false;
    if (skipsServer) continue;
    isServerReport ||= text.includes('Server Report:');
    ends.notice(text);

    const fields = fieldsOf(text);
    if (!fields) {
      if (/\d ?- *\d[\d.]* +sec .*(Bytes|bits)/.test(text)) {
        file.warn(`${quoted(text.trim())} is not a whole interval, so it is left out`, { line });
      }
      continue;
    }
    const isSummary = isServerReport || /\b(sender|receiver)\b/.test(fields.rest);
    isServerReport = false;
    const key = `${fields.id}${fields.role}`;
    if (fields.rest.includes('omitted')) omitted.add(key);
    // iperf 2's sum over both directions is [FD].
    else if (!isSummary && !fields.id?.startsWith('FD')) {
      const stream = /^[*\d]/.test(fields.id ?? '') ? fields.id!.replaceAll(' ', '') : undefined;
      reports.push({
        line,
        stream,
        end: ends.of(stream, fields.role, fields.rest),
        ...intervalOf(fields, omitted.delete(key)),
      });
    }
  }
  return reports;
}

function intervalOf(fields: Fields, followsOmitted: boolean): Pick<Report, 'startMs' | 'endMs' | 'mbps'> {
  const [startMs, endMs] = [printedMs(fields.start), printedMs(fields.end)];
  const power = (prefix: string): number => ' KMGT'.indexOf(prefix || ' ');
  const valueOf = (text: string): number => Number(text.replace(',', '.'));
  const megabits = (valueOf(fields.amount) * 8 * 1024 ** power(fields.amountPrefix)) / 1e6;
  // When iperf3 restarts its clock late, it prints 1.00-1.00 for the first second, with half its rate.
  if (followsOmitted && endMs > 0 && endMs - startMs < endMs / 10) {
    return { startMs: 0, endMs, mbps: (megabits * 1000) / endMs };
  }
  const unitMbps = (fields.unit === 'bits' ? 1000 ** power(fields.prefix) : 8 * 1024 ** power(fields.prefix)) / 1e6;
  const printed = valueOf(fields.rate) * unitMbps;
  // A fixed --format can round a rate to 0.01 Gbits/sec, and the amount then says more.
  const fromAmount = (megabits * 1000) / (endMs - startMs);
  const isCoarse = /^0[.,]\d\d$/.test(fields.rate) && Math.abs(fromAmount - printed) <= unitMbps * 0.005;
  return { startMs, endMs, mbps: isCoarse ? fromAmount : printed };
}
