import { deflateSync, inflateSync } from 'node:zlib';
import type { Rejection } from '../campaign/source.ts';
import { insertNew, storable } from './rows.ts';
import type { Database } from './tables.ts';

export type Build = { status: 'ok'; binary: Uint8Array } | Rejection;

export async function findBuild(db: Database, toolchain: string, id: string): Promise<Build | undefined> {
  const row = await db
    .selectFrom('builds')
    .selectAll()
    .where((eb) => eb.and({ toolchain, id }))
    .executeTakeFirst();
  if (!row) return undefined;
  if (row.status !== 'ok') return { status: row.status, reason: row.reason ?? '' };
  return { status: 'ok', binary: inflateSync(row.object ?? '') };
}

export async function addBuild(db: Database, toolchain: string, id: string, build: Build): Promise<void> {
  const outcome =
    build.status === 'ok' ? { object: deflateSync(build.binary, { level: 1 }) } : { reason: storable(build.reason) };
  await insertNew(db, 'builds', [{ toolchain, id, status: build.status, ...outcome }]);
}
