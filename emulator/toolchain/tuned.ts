import { copyFile, readFile, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Notify } from './cache.ts';
import { namedCheckout, UnfitCheckout } from './checkout.ts';
import { make } from './make.ts';
import { train } from './train.ts';

async function build(folder: string, identity: string, notify: Notify): Promise<void> {
  notify('Building the emulator, and tuning it on a profile of itself (about 30 s, once a machine)');
  await make(folder, ['short-cuts']);
  const leftOut = (await readFile(join(folder, 'left-out'), 'utf8')).match(/\S+/g);
  if (leftOut) notify(`These short cuts do not fit this MsQuic, so it is slower to measure: ${leftOut.join(', ')}`);
  await make(folder, ['VARIANT=tuned', 'PROFILE=generate', 'tuned/virtual']);
  await train('tuned/virtual', folder, identity, notify);
  const built = await readdir(join(folder, 'tuned'), { recursive: true });
  for (const name of built.filter((file) => file.endsWith('.o'))) await rm(join(folder, 'tuned', name));
  await make(folder, ['VARIANT=tuned', 'tuned/virtual']);
  await rename(join(folder, 'tuned/virtual'), join(folder, 'virtual'));
  await rm(join(folder, 'tuned'), { recursive: true });
}

/**
 * Leaves the tuned emulator in `folder`, as `virtual`. A checkout may break a short cut in a way that its text does not
 * show, so there the tuned build must give the plain build's records, or the plain one takes its place.
 */
export async function buildTuned(
  folder: string,
  identity: string,
  plainPath: () => Promise<string>,
  notify: Notify,
): Promise<void> {
  if (namedCheckout() === undefined) return build(folder, identity, notify);
  const [plain, tuned] = [await plainPath(), join(folder, 'virtual')];
  const recordsOf = async (path: string): Promise<string> =>
    (await train(path, folder, identity, notify)).map(({ stdout }) => stdout.replace(/"peakMemoryKb":\d+/g, '')).join();
  try {
    await build(folder, identity, notify);
    if ((await recordsOf(tuned)) === (await recordsOf(plain))) return;
  } catch (error) {
    if (!(error instanceof UnfitCheckout)) throw error;
  }
  notify('The tuned emulator does not fit this MsQuic, so the plain one takes its place. It is slower.');
  await copyFile(plain, tuned);
}
