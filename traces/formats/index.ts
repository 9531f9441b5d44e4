import type { TraceFormat } from './format.ts';
import { genetJson } from './genet-json.ts';
import { iperfText } from './iperf-text.ts';
import { iperf2Csv } from './iperf2-csv.ts';
import { iperf3Json } from './iperf3-json.ts';
import { mahimahi } from './mahimahi.ts';
import { mmLinkLog } from './mm-link-log.ts';
import { nuttcpText } from './nuttcp-text.ts';
import { oneColumn } from './one-column.ts';
import { openNetLabJson } from './opennetlab-json.ts';
import { racaCsv } from './raca-csv.ts';
import { sabreJson } from './sabre-json.ts';
import { sixColumnLog } from './six-column-log.ts';
import { starlinkCsv } from './starlink-csv.ts';
import { twoColumn } from './two-column.ts';
import { valueUnitCsv } from './value-unit-csv.ts';

/** From the most particular to the most general. Those that need no table come first, as their files are large. */
export const formats: TraceFormat[] = [
  iperfText,
  nuttcpText,
  iperf3Json,
  sabreJson,
  genetJson,
  openNetLabJson,
  mmLinkLog,
  mahimahi,
  iperf2Csv,
  racaCsv,
  starlinkCsv,
  sixColumnLog,
  valueUnitCsv,
  oneColumn,
  twoColumn,
];
