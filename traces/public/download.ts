import { unzipSync } from 'fflate';
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import pLimit from 'p-limit';
import { decodeText } from '../../campaign/decode-text.ts';
import { UserError } from '../../campaign/user-error.ts';
import type { PublicSource } from './catalogue.ts';

export interface Download {
  /** In the repository; `a.zip!b` is member `b` of that archive. */
  path: string;
  /** Of the downloaded file, so of the archive for a member. */
  sha256: string;
  text: string;
}

const maxDownloadBytes = 32 * 2 ** 20;
const timeoutMs = 120_000;
const atOnce = 4;

/** A source's recordings, from a server that has them at `BASE/OWNER/REPO/COMMIT/PATH`. */
export async function downloadSource(source: PublicSource, baseUrl: string): Promise<Download[]> {
  const limit = pLimit(atOnce);
  const download = async (line: string): Promise<Download[]> => {
    const [sha256, name] = line.trim().split(/ +/) as [string, string];
    const path = posix.join(source.folder, name);
    const url = [baseUrl.replace(/\/+$/, ''), source.repo, source.commit, encodeURI(path)].join('/');
    const bytes = await get(url);
    const found = createHash('sha256').update(bytes).digest('hex');
    if (found !== sha256) {
      throw new UserError(
        `${url} is not the pinned file: its SHA-256 is ${found}, not ${sha256}. Try another --base-url.`,
      );
    }
    const { members } = source;
    if (!members) return [{ path, sha256, text: decodeText(bytes) }];
    const unpacked = Object.entries(unzipSync(bytes, { filter: (member) => members.test(member.name) }));
    return unpacked.map(([member, content]) => ({ path: `${path}!${member}`, sha256, text: decodeText(content) }));
  };
  try {
    const lines = source.checksums.trim().split('\n');
    return (await Promise.all(lines.map((line) => limit(download, line)))).flat();
  } finally {
    limit.clearQueue();
  }
}

async function get(url: string): Promise<Buffer> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(timeoutMs) });
    const chunks: Uint8Array[] = [];
    let totalBytes = 0;
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      totalBytes += chunk.length;
      if (totalBytes > maxDownloadBytes) throw new Error('far larger than the pinned file');
    }
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return Buffer.concat(chunks);
  } catch (error) {
    const { message, cause } = error as Error;
    const reason = cause instanceof Error && cause.message ? cause.message : message;
    throw new UserError(`Could not download ${url} (${reason}). Try again, or name a mirror with --base-url.`);
  }
}
