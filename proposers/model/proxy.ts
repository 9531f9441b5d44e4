import { BlockList, isIP } from 'node:net';
import { Agent, type Dispatcher, Pool, ProxyAgent } from 'undici';
import { ProposerFault } from '../proposer.ts';

// undici's EnvHttpProxyAgent prints a warning, and misreads the entries `example.com` and `10.0.0.0/8` of NO_PROXY.

/** Node's own fetch gives up after 300 s of silence, and a model may think for longer. The caller keeps the time. */
const noTimeouts = { headersTimeout: 0, bodyTimeout: 0 };
const direct = new Agent(noTimeouts);
const agents = new Map<string, ProxyAgent>();
/** A model on this machine speaks plain HTTP, and no proxy could reach it. */
const thisMachine = 'localhost,127.0.0.0/8,::1,0.0.0.0';

const variable = (name: string): string => (process.env[name.toLowerCase()] || process.env[name] || '').trim();

/** The proxy that the environment names for this address, if any. */
export function proxyFor(url: URL): URL | undefined {
  const secure = url.protocol === 'https:';
  const name = secure ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const exempt = `${variable('NO_PROXY')},${secure ? '' : thisMachine}`.toLowerCase().split(/[\s,]+/);
  if (!variable(name) || exempt.some((entry) => entry !== '' && covers(entry, url))) return undefined;
  const address = variable(name).includes('://') ? variable(name) : `http://${variable(name)}`;
  if (URL.canParse(address) && /^https?:\/\//i.test(address)) return new URL(address);
  // The value may hold a password.
  throw new ProposerFault(`${name} must be an http:// or https:// address. Correct it, or unset it.`, { heals: false });
}

function covers(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const [, named = entry, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const [network = '', bits] = named.split('/');
  const version = isIP(network);
  if (version === 0) return `.${host}`.endsWith(`.${named.replace(/^\*?\./, '')}`);
  const [family, allBits] = version === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const prefix = Number(bits || allBits);
  if (isIP(host) !== version || !Number.isInteger(prefix) || prefix < 0 || prefix > allBits) return false;
  const subnet = new BlockList();
  subnet.addSubnet(network, prefix, family);
  return subnet.check(host, family);
}

export function dispatcherFor(url: URL): Dispatcher {
  const uri = proxyFor(url)?.href;
  if (uri === undefined) return direct;
  const factory = (origin: string | URL, options: object): Pool => new Pool(origin, { ...options, ...noTimeouts });
  // Proxies commonly open tunnels to port 443 alone, so plain HTTP is sent without one.
  if (!agents.has(uri)) agents.set(uri, new ProxyAgent({ uri, factory, proxyTunnel: false }));
  return agents.get(uri)!;
}
