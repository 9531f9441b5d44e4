import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { execaSync } from 'execa';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createSecureServer, connect } from 'node:http2';
import { join } from 'node:path';
import { findOnPath } from '../../../emulator/toolchain/tools.ts';
import { findTemporal, openTemporal } from '../../../workers/temporal/connect.ts';
import { keepServerUp } from '../../../workers/temporal/keep-up.ts';
import { namedServer } from '../../../workers/temporal/named-server.ts';
import { choosePorts } from '../../../workers/temporal/ports.ts';
import { scratch } from '../../support/scratch.ts';
import { isolateTemporalSettings } from '../../support/temporal-settings.ts';

const home = join(scratch(), 'unused');
const open = () => openTemporal({ home, notify: () => {} });
const writeProfiles = (text) => writeFileSync(process.env.TEMPORAL_CONFIG_FILE, text);
let server;
let address;

isolateTemporalSettings();
beforeAll(async () => {
  server = await keepServerUp(scratch(), () => {});
  address = `127.0.0.1:${server.ports.port}`;
});
afterAll(() => server.leave());

/** A front for the server that, like a hosted one, speaks TLS and wants an API key. */
async function startGateway(apiKey) {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(scratch(), name));
  const subject = ['-subj', '/CN=gateway', '-addext', 'subjectAltName=DNS:gateway'];
  const leaf = ['-addext', 'basicConstraints=CA:FALSE', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256'];
  execaSync('openssl', ['req', '-x509', '-nodes', ...subject, ...leaf, '-keyout', key, '-out', cert]);
  const backend = connect(`http://${address}`);
  const gateway = createSecureServer({ key: readFileSync(key), cert: readFileSync(cert) }, (request, response) => {
    response.setHeader('content-type', 'application/grpc');
    if (request.headers.authorization !== `Bearer ${apiKey}`) {
      response.addTrailers({ 'grpc-status': '16', 'grpc-message': `bad ${request.headers.authorization}` });
      return response.end('\0\0\0\0\0');
    }
    const call = backend.request({ ...request.headers, ':scheme': 'http' });
    call.once('response', (headers) => response.setHeader('grpc-encoding', headers['grpc-encoding'] ?? 'identity'));
    call.once('trailers', (trailers) => response.addTrailers(trailers));
    request.pipe(call).pipe(response);
  });
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  return { port: gateway.address().port, cert, close: () => [gateway.close(), backend.destroy()] };
}

test.each([
  ['TEMPORAL_ADDRESS', () => Object.assign(process.env, { TEMPORAL_ADDRESS: address, TEMPORAL_API_KEY: '' })],
  ['the default profile', () => writeProfiles(`[profile.default]\naddress = "${address}"`)],
])('%s names the server, and none is started', async (_way, name) => {
  name();
  for (const temporal of [await open(), await findTemporal(home)]) {
    expect(temporal).toMatchObject({ embedded: false, namespace: 'default', uiUrl: undefined });
    expect(await temporal.client.workflow.count()).toMatchObject({ count: 0 });
    await temporal.close();
  }
  expect(existsSync(home)).toBe(false);
});

(findOnPath('openssl') ? test : test.skip)('clients and workers use TLS and the API key', async () => {
  const gateway = await startGateway('right-key');
  try {
    process.env.TEMPORAL_ADDRESS = `127.0.0.1:${gateway.port}`;
    process.env.TEMPORAL_TLS_SERVER_NAME = 'gateway';
    process.env.TEMPORAL_API_KEY = 'wrong-key';
    await expect(open()).rejects.toThrow(/with TLS.*self.signed/);
    process.env.TEMPORAL_TLS_SERVER_CA_CERT_PATH = gateway.cert;
    await expect(open()).rejects.toThrow(/refuses access.*bad Bearer \[key\].*TEMPORAL_API_KEY/);
    process.env.TEMPORAL_API_KEY = 'right-key';
    const temporal = await open();
    const worker = await temporal.connectWorker();
    const { namespaceInfo } = await worker.workflowService.describeNamespace({ namespace: 'default' });
    await worker.close();
    await temporal.close();
    expect(namespaceInfo.name).toBe('default');
  } finally {
    gateway.close();
  }
});

test('a server that is out of reach, or lacks the namespace, is reported with the fix', async () => {
  process.env.TEMPORAL_ADDRESS = `127.0.0.1:${(await choosePorts(undefined)).port}`;
  await expect(open()).rejects.toThrow(/^Cannot reach Temporal at 127.*ECONNREFUSED.*TEMPORAL_ADDRESS/);
  process.env.TEMPORAL_ADDRESS = `http://${address}`;
  await expect(open()).rejects.toThrow(/^Cannot reach.*HOST:PORT/);
  Object.assign(process.env, { TEMPORAL_ADDRESS: address, TEMPORAL_NAMESPACE: 'lab' });
  await expect(open()).rejects.toThrow(/has no namespace "lab"/);
});

test('unusable settings are refused, without quoting the file', () => {
  writeProfiles('[profile.default]\napi_key = private');
  expect(namedServer).toThrow(/^Temporal's settings are unusable(?!.*private)/s);
  writeProfiles('[profile.default]');
  process.env.TEMPORAL_PROFILE = 'lab';
  expect(namedServer).toThrow(/Profile 'lab' not found/);
  process.env.TEMPORAL_CONFIG_FILE = join(home, 'missing.toml');
  expect(namedServer).toThrow(/missing\.toml, which does not exist/);
});
