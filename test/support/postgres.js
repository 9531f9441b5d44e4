import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { once } from 'node:events';
import { execa } from 'execa';

const versions = existsSync('/usr/lib/postgresql') ? readdirSync('/usr/lib/postgresql') : [];
const programs = [
  ...(process.env.PATH ?? '').split(':'),
  ...versions.map((version) => `/usr/lib/postgresql/${version}/bin`),
].find((folder) => ['initdb', 'pg_ctl', 'createdb'].every((name) => existsSync(join(folder, name))));
export const hasPostgres = programs !== undefined;

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A PostgreSQL server of the test's own, on loopback. */
export async function startPostgres() {
  const folder = mkdtempSync(join(tmpdir(), 'ccforge-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const run = (name, ...args) => execa(join(programs, name), args, { cwd: folder, ...user });
  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off`;
  const control = (...args) => run('pg_ctl', '-D', 'data', '-l', 'log', '-o', settings, '-w', ...args);
  await run('initdb', '-D', 'data', '-U', 'ccforge', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync');
  await control('start');
  let databases = 0;
  return {
    async newDatabase() {
      const name = `store${++databases}`;
      await run('createdb', '-h', '127.0.0.1', '-p', String(port), '-U', 'ccforge', name);
      return `postgres://ccforge@127.0.0.1:${port}/${name}`;
    },
    crash: () => control('-m', 'immediate', 'restart'),
    async stop() {
      await control('-m', 'immediate', 'stop');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
