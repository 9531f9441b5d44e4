import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Source } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { applyReply } from '../apply.ts';

const folder = join(dirname(createRequire(import.meta.url).resolve('ccforge/package.json')), 'candidates/repaired');

/** Stock BBR's plain bugs. Each has a patch in this folder, and a `sign` in the code for as long as it is not mended. */
const bugs = [
  { name: 'pacing', sign: /PacingGain \* TimeSinceLastSend \/ GAIN_UNIT\)/ },
  { name: 'gain-cycle', sign: /CxPlatTimeDiff64\(AckEvent->TimeNow, Bbr->CycleStart\)/ },
  { name: 'min-rtt', sign: /MinRtt == UINT32_MAX/ },
  { name: 'send-quantum', sign: /PacingRate \* kMilliSecsInSec/ },
];

/** The control `repaired`: stock BBR, with those of its plain bugs mended that this version of MsQuic still has. */
export async function repairedSource(stock: Source): Promise<Source> {
  let source = stock;
  for (const { name } of bugs.filter(({ sign }) => sign.test(stock.code))) {
    const path = join(folder, `${name}.patch`);
    const applied = await applyReply(source, await readFile(path, 'utf8'));
    if (applied.status !== 'ok') {
      throw new UserError(`The control repaired does not fit this MsQuic. Adapt ${path} to it: ${applied.reason}`);
    }
    source = applied.source;
  }
  return source;
}
