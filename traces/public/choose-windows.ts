import { meanMbps, slice, type Capacity } from '../capacity.ts';
import { parseTrace } from '../read-trace.ts';
import { TraceFile } from '../trace-file.ts';
import type { PublicSource } from './catalogue.ts';
import type { Download } from './download.ts';

export interface Window {
  source: PublicSource;
  download: Download;
  startMs: number;
  capacity: Capacity;
  meanMbps: number;
}

const deadMbps = 0.01;
const downloadMs = 10_000;
const meanTolerance = 0.02;

/** A recording's consecutive windows, but for those with a break in the record or a start that is mostly outage. */
export function usableWindows(source: PublicSource, download: Download, windowS: number): Window[] {
  const lines = download.text.split('\n').filter((line, index) => index === 0 || (source.rows?.test(line) ?? true));
  if (source.rows && lines.length === 1) return [];
  // The reader's warnings are of gaps and outages, which the choice below leaves out.
  const file = new TraceFile(download.path, lines.join('\n'), { column: source.column }, () => {});
  const whole = parseTrace(file).capacity;
  const windows: Window[] = [];
  let startMs = 0;
  for (const [step, endMs] of whole.edgesMs.slice(1).entries()) {
    if (endMs - whole.edgesMs[step]! > source.maxStepS * 1000) startMs = endMs;
    for (; startMs + windowS * 1000 <= endMs; startMs += windowS * 1000) {
      const capacity = slice(whole, startMs, startMs + windowS * 1000);
      if (!startsDead(capacity)) windows.push({ source, download, startMs, capacity, meanMbps: meanMbps(capacity) });
    }
  }
  return windows;
}

function startsDead(capacity: Capacity): boolean {
  const { edgesMs, mbps } = slice(capacity, 0, downloadMs);
  return meanMbps({ edgesMs, mbps: mbps.map((rate) => Number(rate < deadMbps)) }) >= 0.5;
}

/** Each source's count at evenly spaced ranks of rate, after dropping the extremes that keep the mean from its target. */
export function chooseWindows(windows: Window[], targetMbps: number): Window[] {
  const pool = windows.toSorted((a, b) => a.meanMbps - b.meanMbps);
  const sources = [...new Set(windows.map((window) => window.source))];
  const poolOf = (source: PublicSource): Window[] => pool.filter((window) => window.source === source);
  for (;;) {
    const sample = sources.flatMap((source) => evenlySpaced(poolOf(source), source.count));
    const excess = sample.reduce((sum, window) => sum + window.meanMbps, 0) / sample.length / targetMbps - 1;
    const spare = new Set(sources.filter((source) => poolOf(source).length > source.count));
    if (Math.abs(excess) <= meanTolerance || spare.size === 0) return sample;
    const isSpare = (window: Window): boolean => spare.has(window.source);
    pool.splice(excess > 0 ? pool.findLastIndex(isSpare) : pool.findIndex(isSpare), 1);
  }
}

function evenlySpaced<T>(items: T[], count: number): T[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, rank) => items[Math.floor(((rank + 0.5) * items.length) / length)]!);
}
