import { Connection, isGrpcServiceError } from '@temporalio/client';
import { type ClientConnectConfig, loadClientConnectConfig } from '@temporalio/envconfig';
import { existsSync } from 'node:fs';
import { UserError } from '../../campaign/user-error.ts';

export interface NamedServer {
  namespace: string;
  options: ClientConnectConfig['connectionOptions'];
}

const reachTimeoutMs = 5000;
const grpcStatus = { notFound: 5, permissionDenied: 7, unauthenticated: 16 };

/** The server that `TEMPORAL_ADDRESS` or a Temporal profile names, with its TLS settings and API key. */
export function namedServer(): NamedServer | undefined {
  const { namespace, connectionOptions } = readSettings();
  return connectionOptions.address ? { namespace: namespace || 'default', options: connectionOptions } : undefined;
}

function readSettings(): ClientConnectConfig {
  // Compose and systemd hand on unset variables as empty ones, and an empty key would turn TLS on.
  const set = Object.entries(process.env).filter((entry): entry is [string, string] => Boolean(entry[1]));
  const variables = Object.fromEntries(set);
  const file = variables.TEMPORAL_CONFIG_FILE;
  if (file && !existsSync(file)) throw new UserError(`TEMPORAL_CONFIG_FILE names ${file}, which does not exist.`);
  try {
    return loadClientConnectConfig({ overrideEnvVars: variables });
  } catch (error) {
    // The library trips over a file that has no profile at all.
    if (error instanceof TypeError && !variables.TEMPORAL_PROFILE) {
      return loadClientConnectConfig({ overrideEnvVars: variables, disableFile: true });
    }
    // Only the first line: the TOML parser goes on to quote the file, which may hold a key.
    const [cause] = (error as Error).message.split('\n');
    throw new UserError(`Temporal's settings are unusable: ${cause}. Fix ${file ?? 'temporal.toml'} or TEMPORAL_*.`);
  }
}

/** One call with no retries, so that a refused connection or a bad certificate is reported at once and by name. */
export async function checkReachable({ namespace, options }: NamedServer): Promise<void> {
  let probe: Connection | undefined;
  try {
    const { workflowService } = (probe = Connection.lazy({ ...options, interceptors: [] }));
    await probe.withDeadline(Date.now() + reachTimeoutMs, () => workflowService.describeNamespace({ namespace }));
  } catch (error) {
    const message = explain(error, { namespace, options });
    throw new UserError(typeof options.apiKey === 'string' ? message.replaceAll(options.apiKey, '[key]') : message);
  } finally {
    await probe?.close();
  }
}

function explain(error: unknown, { namespace, options }: NamedServer): string {
  const server = `Temporal at ${options.address}`;
  const { code, details } = isGrpcServiceError(error) ? error : { code: undefined, details: (error as Error).message };
  const cause = details.replace(/\s*Resolution note:\s*$/, '').replace(/\s+/g, ' ');
  if (code === grpcStatus.notFound) {
    return `${server} has no namespace "${namespace}". Create it, or set TEMPORAL_NAMESPACE.`;
  }
  if (code === grpcStatus.unauthenticated || code === grpcStatus.permissionDenied) {
    return `${server} refuses access to "${namespace}" (${cause}). Check TEMPORAL_API_KEY and TEMPORAL_NAMESPACE.`;
  }
  return (
    `Cannot reach ${server} ${options.tls ? 'with' : 'without'} TLS (${cause}). ` +
    'Check TEMPORAL_ADDRESS (HOST:PORT) and TEMPORAL_TLS, or your Temporal profile. ' +
    'With no address, ccforge runs a server of its own.'
  );
}
