import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { toolchain } from '../../dist/emulator/toolchain/identity.js';
import { stockSource } from '../../dist/emulator/toolchain/msquic.js';
import { scratch } from '../support/scratch.ts';

export const fixturePath = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

function bytesOf(name) {
  const bytes = readFileSync(fixturePath(name));
  return name.endsWith('.gz') ? gunzipSync(bytes) : bytes;
}

export const fixtureJson = (name) => JSON.parse(bytesOf(name).toString());

/** A folder whose `home` is as the release left it on a machine with this one's compiler. */
export async function releasedFolder(state) {
  const folder = scratch();
  const home = join(folder, 'home');
  mkdirSync(home);
  writeFileSync(join(home, 'store.sqlite'), bytesOf(`${state}.sqlite.gz`));
  if (state === 'stopped') writeFileSync(join(home, 'temporal.db'), bytesOf('stopped-history.sqlite.gz'));
  const [stock, { compiler }] = [await stockSource('bbr', console.error), await toolchain(console.error)];
  const db = new Sqlite(join(home, 'store.sqlite'));
  db.prepare("update campaigns set stock = ?, controls = json_set(controls, '$.compiler', ?)").run(
    JSON.stringify(stock),
    compiler,
  );
  db.close();
  return folder;
}
