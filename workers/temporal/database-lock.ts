import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { UserError } from '../../campaign/user-error.ts';
import { findOnPath } from '../../emulator/toolchain/tools.ts';

const heldElsewhere = 1;

/**
 * The right to run a server on the home's database, or nothing if another process has it. It is the kernel's lock on
 * an open file: a child that inherits the file holds it too, and it ends with its last holder, so it is never stale.
 */
export async function tryLockDatabase(home: string): Promise<FileHandle | undefined> {
  const flock = findOnPath('flock');
  if (!flock) throw new UserError('flock is not installed. Install it with: sudo apt-get install util-linux');
  const path = join(home, 'temporal.lock');
  const file = await open(path, 'a');
  const locker = spawn(flock, ['-n', '3'], { env: {}, stdio: ['ignore', 'ignore', 'ignore', file.fd] });
  const [exitCode] = (await once(locker, 'exit').catch(() => [null])) as [number | null];
  if (exitCode === 0) return file;
  await file.close();
  if (exitCode === heldElsewhere || exitCode === null) return undefined;
  throw new UserError(`Cannot lock ${path}. Set CCFORGE_HOME to a folder on a local disk.`);
}
