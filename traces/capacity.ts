/** One 1,500-byte packet a millisecond. */
export const mbpsPerChance = 12;

/** A link's rate over time, in steps: `mbps[i]` holds from `edgesMs[i]` to `edgesMs[i + 1]`. The first edge is 0. */
export interface Capacity {
  edgesMs: number[];
  mbps: number[];
}

export function fromSteps(steps: { durationMs: number; mbps: number }[]): Capacity {
  const edgesMs = [0];
  for (const step of steps) edgesMs.push(edgesMs.at(-1)! + step.durationMs);
  return { edgesMs, mbps: steps.map((step) => step.mbps) };
}

/** The sum of links that each begin at their own time, from the first one's beginning. */
export function sumOf(parts: { startMs: number; capacity: Capacity }[]): Capacity {
  const shifted = parts.map(({ startMs, capacity }) => capacity.edgesMs.map((edgeMs) => startMs + edgeMs));
  const edgesMs = [...new Set(shifted.flat())].sort((a, b) => a - b);
  const mbps = edgesMs.slice(1).map(() => 0);
  shifted.forEach((own, part) => {
    let step = -1;
    for (let index = 0; index < mbps.length; index++) {
      while (own[step + 1]! <= edgesMs[index]!) step++;
      mbps[index]! += parts[part]!.capacity.mbps[step] ?? 0;
    }
  });
  return { edgesMs: edgesMs.map((edgeMs) => edgeMs - edgesMs[0]!), mbps };
}

export function durationMs(capacity: Capacity): number {
  return capacity.edgesMs.at(-1)!;
}

export function meanMbps(capacity: Capacity): number {
  const { edgesMs, mbps } = capacity;
  return mbps.reduce((sum, rate, step) => sum + rate * (edgesMs[step + 1]! - edgesMs[step]!), 0) / durationMs(capacity);
}

/** The part between two times, as a trace of its own. */
export function slice(capacity: Capacity, fromMs: number, toMs: number): Capacity {
  const endMs = Math.min(toMs, durationMs(capacity));
  const first = firstEdge(capacity, (edgeMs) => edgeMs > fromMs);
  const last = firstEdge(capacity, (edgeMs) => edgeMs >= endMs);
  const inner = capacity.edgesMs.slice(first, last).map((edgeMs) => edgeMs - fromMs);
  return { edgesMs: [0, ...inner, endMs - fromMs], mbps: capacity.mbps.slice(first - 1, last) };
}

/** Consecutive windows. A shorter rest is dropped. */
export function windowsOf(capacity: Capacity, windowMs: number): Capacity[] {
  const length = Math.floor(Math.round(durationMs(capacity)) / windowMs);
  return Array.from({ length }, (_, index) => slice(capacity, index * windowMs, (index + 1) * windowMs));
}

function firstEdge({ edgesMs }: Capacity, isPast: (edgeMs: number) => boolean): number {
  let [low, high] = [0, edgesMs.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(edgesMs[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
