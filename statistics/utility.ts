export interface Figures {
  throughputKbps: number;
  /** Null when no request finished. */
  latencyMs: number | null;
}

/** The score of no throughput at twice stock's latency, and the floor of every score. */
export function worstUtility(latencyWeight: number): number {
  return -(1 + latencyWeight);
}

/**
 * The relative gain in throughput, less `latencyWeight` times the relative rise in latency.
 * Null when stock gives nothing to compare with, so that the condition says nothing.
 */
export function utility(candidate: Figures, stock: Figures, latencyWeight: number): number | null {
  if (!delivered(stock)) return null;
  const worst = worstUtility(latencyWeight);
  if (!delivered(candidate)) return worst;
  const gain = (candidate.throughputKbps - stock.throughputKbps) / stock.throughputKbps;
  const delay = (candidate.latencyMs - stock.latencyMs) / stock.latencyMs;
  const score = gain - latencyWeight * delay;
  // Without the floor, a slow candidate would rank below one that delivers nothing.
  return Number.isFinite(score) ? Math.max(worst, score) : worst;
}

function delivered(figures: Figures): figures is Figures & { latencyMs: number } {
  return [figures.throughputKbps, figures.latencyMs].every((value) => value !== null && value > 0 && value < Infinity);
}
