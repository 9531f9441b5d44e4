import { seededRandom, type Random } from '../statistics/random.ts';
import { fromSteps, type Capacity } from './capacity.ts';

const stepMs = 250;
const steps = 60_000 / stepMs;
/** Outages spare the start, where they would only time out the handshake. */
const firstOutageStep = 3000 / stepMs;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random();
const gaussian = (random: Random): number => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const average = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Traces of 60 s, from steady to rough, whose means spread fourfold and average `meanMbps`. */
export function syntheticTraces(count: number, meanMbps: number, seed: number, domain: string): Capacity[] {
  const randoms = Array.from({ length: count }, (_, index) => seededRandom(seed, 'synthetic', domain, index));
  const levels = randoms.map((random) => 2 ** between(random, -1, 1));
  const mbpsPerLevel = meanMbps / average(levels);
  return randoms.map((random, index) => {
    const shape = drawShape(random);
    const factor = (levels[index]! * mbpsPerLevel) / average(shape);
    return fromSteps(shape.map((value) => ({ durationMs: stepMs, mbps: value * factor })));
  });
}

/** A level that shifts, as at a handover, times correlated noise, with smooth fades and short outages. */
function drawShape(random: Random): number[] {
  const roughness = between(random, 0.2, 1);
  const happensEvery = (seconds: number): boolean => random() < (roughness * stepMs) / (seconds * 1000);
  let [level, noise] = [1, 0];
  const shape = Array.from({ length: steps }, () => {
    if (happensEvery(6)) level = Math.exp(0.5 * roughness * gaussian(random));
    noise = 0.8 * noise + 0.15 * roughness * gaussian(random);
    return level * Math.exp(noise);
  });
  const dip = (start: number, seconds: number, remaining: (progress: number) => number): void => {
    const length = Math.ceil((seconds * 1000) / stepMs);
    for (let step = start; step < Math.min(steps, start + length); step++)
      shape[step]! *= remaining((step - start) / length);
  };
  for (let step = 0; step < steps; step++) {
    const depth = between(random, 0.5, 0.9);
    if (happensEvery(15)) dip(step, between(random, 2, 6), (progress) => 1 - depth * Math.sin(Math.PI * progress));
    if (step >= firstOutageStep && happensEvery(30)) dip(step, between(random, 0.1, 1), () => 0);
  }
  return shape;
}
