import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { proxyFor } from '../../../proposers/model/proxy.ts';
import { faultOf, standIn } from '../../support/model.ts';

let proxy, tunnels;
beforeEach(async () => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
  tunnels = [];
  proxy = createServer().on('connect', ({ url, headers }, client) => {
    tunnels.push(url);
    client.on('error', () => {});
    if (headers['proxy-authorization'] !== `Basic ${btoa('me:secret')}`) return client.end('HTTP/1.1 407 Who\r\n\r\n');
    client.write('HTTP/1.1 200 OK\r\n\r\n');
    const server = connect(Number(url.split(':')[1]), '127.0.0.1').on('error', () => {});
    client.pipe(server).pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
});
afterEach(() => void proxy.close());

/** The stand-in has no TLS, so a request that gets through to it fails there. */
async function askOverTls(environment) {
  Object.assign(process.env, environment);
  const { propose, config } = await standIn(() => 'ok');
  config.baseUrl = config.baseUrl.replace('http:', 'https:');
  return { host: new URL(config.baseUrl).host, ...(await faultOf(propose())) };
}

test('https goes through a tunnel of HTTPS_PROXY, unless NO_PROXY names the host', async () => {
  const { host, message } = await askOverTls({ HTTPS_PROXY: `http://me:secret@127.0.0.1:${proxy.address().port}` });
  expect(message).toMatch(/fails TLS/);
  expect((await askOverTls({ NO_PROXY: '127.0.0.1' })).message).toMatch(/fails TLS/);
  expect(tunnels).toEqual([host]);
});

test.each([
  ['http', /refused by the proxy/],
  ['socks5', /HTTPS_PROXY must be/],
])(
  'a proxy of the scheme %s that cannot be used does not heal, and its password is not shown',
  async (scheme, cause) => {
    const fault = await askOverTls({ HTTPS_PROXY: `${scheme}://me:wrong@127.0.0.1:${proxy.address().port}` });
    expect(fault).toMatchObject({ heals: false, message: expect.stringMatching(cause) });
    expect(fault.message).not.toContain('wrong');
  },
);

test('plain HTTP goes to HTTP_PROXY, but not for a server on this machine', async () => {
  // The stand-in answers any path, and so can stand in for the proxy too.
  const { propose, config, requests, baseUrl } = await standIn(() => 'ok');
  process.env.HTTP_PROXY = new URL(baseUrl).host;
  await propose();
  config.baseUrl = 'http://model.invalid/v1';
  expect((await propose()).text).toBe('ok');
  expect(requests.map(({ url }) => url)).toEqual(['/v1/chat/completions', 'http://model.invalid/v1/chat/completions']);
});

test.each([
  ['example.com', 'api.example.com', false],
  ['other, .EXAMPLE.com', 'example.com', false],
  ['*.example.com', 'api.example.com', false],
  ['example.com', 'badexample.com', true],
  ['example.com:443', 'example.com', false],
  ['example.com:8443', 'example.com', true],
  ['192.0.2.0/24', '192.0.2.7', false],
  ['192.0.2.0/24', '198.51.100.7', true],
  ['192.0.2.0/99', '192.0.2.7', true],
  ['::1', '[::1]:8000', false],
  ['[::1]:8000', '[::1]:8000', false],
  ['*', 'example.com', false],
  ['', 'example.com', true],
])('with no_proxy=%s, %s has a proxy: %s', (exempt, host, proxied) => {
  Object.assign(process.env, { https_proxy: 'proxy.invalid:3128', no_proxy: exempt });
  expect(proxyFor(new URL(`https://${host}`))?.href).toBe(proxied ? 'http://proxy.invalid:3128/' : undefined);
});
