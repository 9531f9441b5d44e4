import { join } from 'node:path';
import { isWritable } from '../store/disk.ts';
import { homeFolder } from '../store/home.ts';

/** Where reports go unless the user says: the home, or the current folder if the home is read-only. */
export function reportFolder(): string {
  const inHome = join(homeFolder(), 'reports');
  return isWritable(inHome) ? inHome : process.cwd();
}
