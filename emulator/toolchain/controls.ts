import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TargetName } from '../../campaign/source.ts';
import { UserError } from '../../campaign/user-error.ts';
import { cached, type Notify } from './cache.ts';
import { type Binary, compile } from './compile.ts';
import { toolchain } from './identity.ts';
import { stockSource } from './msquic.ts';

export async function compileStock(target: TargetName, notify: Notify): Promise<Binary> {
  const built = await compile(await stockSource(target, notify), notify);
  if (built.status !== 'ok') throw new UserError(`MsQuic's own ${target} does not build: ${built.reason}`);
  return built.binary;
}

/** One of MsQuic's own controllers, compiled once a machine. */
export async function stockBinary(target: TargetName, notify: Notify): Promise<Binary> {
  const fileIn = (folder: string): string => join(folder, 'controller.so');
  const folder = await cached(`stock-${target}-${(await toolchain(notify)).buildId}`, async (empty) =>
    writeFile(fileIn(empty), await compileStock(target, notify)),
  );
  return readFile(fileIn(folder));
}
