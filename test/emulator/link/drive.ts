import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../../support/scratch.ts';
import { sanitizedProgram } from './sanitized-program.ts';

const places = ['down delay', 'down bottleneck', 'up bottleneck', 'up delay'];
const linkSources = ['element', 'path', 'schedule', 'summary'].map((name) => `emulator/link/${name}.c`);
const driver = sanitizedProgram(['test/emulator/link/driver.c', ...linkSources]);
const schedulePath = join(scratch(), 'schedule');

/** Runs one element until `endMs`. `sends` are `[ms, payloadBytes]` in order of time, and a packet's id is its index. */
export function drive({
  sends,
  endMs = 1000,
  advancesMs = [],
  chances = [1],
  queueBytes = 1e6,
  rttMs = 100,
  lossPpm = 0,
  seed = 1,
  place = 'down bottleneck',
}) {
  writeFileSync(schedulePath, Uint16Array.from(chances));
  const commands = [
    ...advancesMs.filter((ms) => ms < endMs).map((ms) => ['advance', ms]),
    ...sends.map((send) => ['send', ...send]),
    ['advance', endMs],
  ].sort((a, b) => a[1] - b[1]);
  const input = commands.flat().join(' ');
  return JSON.parse(driver([schedulePath, places.indexOf(place), rttMs, queueBytes, lossPpm, seed], { input }));
}
