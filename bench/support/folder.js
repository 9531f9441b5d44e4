import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder that is removed when the benchmark ends. */
export function benchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'ccforge-bench-')));
  return folders.at(-1);
}
