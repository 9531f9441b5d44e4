import { Client, Connection } from '@temporalio/client';
import type { NativeConnection } from '@temporalio/worker';
import type { Notify } from '../../emulator/toolchain/cache.ts';
import { addressOf, embeddedNamespace, loopbackConnection } from './dev-server.ts';
import { keepServerUp } from './keep-up.ts';
import { checkReachable, type NamedServer, namedServer } from './named-server.ts';
import type { Ports } from './ports.ts';
import { runningServer } from './server-record.ts';

export { locateTemporal } from './binary.ts';

export interface Temporal {
  client: Client;
  namespace: string;
  /** A new connection for workers. The caller closes it, before `close`. */
  connectWorker(): Promise<NativeConnection>;
  /** Known only for the embedded server. */
  uiUrl: string | undefined;
  embedded: boolean;
  /** Also stops the embedded server, if this process runs it. */
  close(): Promise<void>;
}

/** The user's own server if one is named, or else the home's embedded one, which is kept up until `close`. */
export async function openTemporal(options: { home: string; notify: Notify }): Promise<Temporal> {
  const named = namedServer();
  if (named) return connectNamed(named);
  const server = await keepServerUp(options.home, options.notify);
  const temporal = connectEmbedded(server.ports);
  return {
    ...temporal,
    connectWorker: () => server.whileUp(temporal.connectWorker),
    close: () => temporal.close().finally(server.leave),
  };
}

/** The user's own server, or the home's embedded one if it runs already. Never starts a server. */
export async function findTemporal(home: string): Promise<Temporal | undefined> {
  const named = namedServer();
  if (named) return connectNamed(named);
  const running = runningServer(home);
  return running && connectEmbedded(running);
}

async function connectNamed(server: NamedServer): Promise<Temporal> {
  await checkReachable(server);
  const connection = Connection.lazy(server.options);
  return {
    client: new Client({ connection, namespace: server.namespace }),
    namespace: server.namespace,
    connectWorker: () => connectNative(server.options),
    uiUrl: undefined,
    embedded: false,
    close: () => connection.close(),
  };
}

function connectEmbedded(ports: Ports): Temporal {
  const connection = loopbackConnection(ports);
  return {
    client: new Client({ connection, namespace: embeddedNamespace }),
    namespace: embeddedNamespace,
    connectWorker: () => connectNative({ address: addressOf(ports) }),
    uiUrl: `http://127.0.0.1:${ports.uiPort}`,
    embedded: true,
    close: () => connection.close(),
  };
}

async function connectNative(options: NamedServer['options']): Promise<NativeConnection> {
  // Loaded on demand: commands that only steer a campaign need not wait for the worker's SDK.
  const { NativeConnection } = await import('@temporalio/worker');
  return NativeConnection.connect(options);
}
