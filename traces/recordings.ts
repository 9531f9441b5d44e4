import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readText } from '../campaign/decode-text.ts';
import { UserError } from '../campaign/user-error.ts';
import { splitCells } from './cells.ts';
import { stemOf } from './find-files.ts';
import { notData } from './layout.ts';
import type { Warn } from './trace-file.ts';

const maxTableBytes = 16 * 2 ** 20;
const needsColumns = 'needs a column "file", and a column "recording" or "upstream_path"';

/** The recording that each file was cut from, by the named table or by a `sources.tsv` in its folder or the one above. */
export function recordingsOf(paths: string[], namedTable: string | undefined, warn: Warn): (string | undefined)[] {
  const tables = new Map<string, Map<string, string> | undefined>();
  const lookUp = (table: string, path: string): string | undefined => {
    if (!tables.has(table)) {
      const isThere = namedTable !== undefined || existsSync(table);
      tables.set(table, isThere ? readRecordings(table) : undefined);
      if (isThere && !tables.get(table)) {
        if (namedTable) throw new UserError(`The table of recordings ${table} ${needsColumns}.`);
        warn(`${table} is not used to group traces by recording: it ${needsColumns}.`);
      }
    }
    const keys = [path, basename(path), stemOf(path)].map((name) => resolve(dirname(table), name));
    return keys.map((key) => tables.get(table)?.get(key)).find(Boolean);
  };
  const recordings = paths.map((given) => {
    const path = resolve(given);
    if (namedTable) return lookUp(namedTable, path);
    return lookUp(join(path, '../sources.tsv'), path) ?? lookUp(join(path, '../../sources.tsv'), path);
  });
  const unlisted = paths.filter((_, index) => recordings[index] === undefined);
  if (namedTable && unlisted.length > 0) {
    warn(`${namedTable} lacks ${unlisted.length} of the files, such as ${unlisted[0]}. Each is its own recording.`);
  }
  return recordings;
}

function readRecordings(table: string): Map<string, string> | undefined {
  const lines = readText(table, 'table of recordings', maxTableBytes).split('\n');
  const rows = splitCells(
    lines.map((line) => (notData.test(line) ? '' : line)),
    table,
  ).map((row) => row.cells);
  const start = rows.findIndex((cells) => cells.some((cell) => cell.toLowerCase() === 'file'));
  const column = (name: string): number => rows[start]?.findIndex((cell) => cell.toLowerCase() === name) ?? -1;
  const [file, repo] = [column('file'), column('repo')];
  const recording = column('recording') >= 0 ? column('recording') : column('upstream_path');
  if (recording < 0) return undefined;
  const listed = rows.slice(start + 1).filter((cells) => cells[file] && cells[recording]);
  return new Map(
    listed.map((cells) => [
      resolve(dirname(table), cells[file]!.replaceAll('\\', '/')),
      [cells[repo], cells[recording]].filter(Boolean).join('/'),
    ]),
  );
}
