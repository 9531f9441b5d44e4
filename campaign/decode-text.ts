import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { UserError } from './user-error.ts';

const chunkBytes = 1 << 20;
const gzipSignature = '1f8b';

/** Files that people take for text, by their first bytes. */
const otherKinds: Record<string, string> = {
  '504b0304': 'a zip archive or a workbook. Unpack it, or save it as CSV or plain text',
  d0cf11e0: 'an Office document. Save it as CSV or plain text',
  fd377a58: 'an xz archive. Unpack it first',
  '28b52ffd': 'a zstd archive. Unpack it first',
  '425a6839': 'a bzip2 archive. Unpack it first',
  fffe0000: 'UTF-32. Save it as UTF-8',
  '0000feff': 'UTF-32. Save it as UTF-8',
};

/** A user's file as text with LF line ends, however it was saved. `what` names its kind in messages: "trace". */
export function readText(path: string, what: string, maxBytes: number): string {
  const refuse = (cause: string): never => {
    throw new UserError(`The ${what} ${path} ${cause}.`);
  };
  const limit = maxBytes >= 2 ** 20 ? `${+(maxBytes / 2 ** 20).toFixed(1)} MB` : `${maxBytes} bytes`;
  const tooLarge = `is larger than the limit of ${limit}`;
  const fix = 'Check that it is the right file, or shorten it';

  const stats = statSync(path, { throwIfNoEntry: false }) ?? refuse('does not exist. Check the path');
  if (stats.isDirectory()) refuse('is a folder. Name a file');
  if (stats.size > maxBytes) refuse(`${tooLarge}. ${fix}`);
  let bytes = readAtMost(path, stats.isFile() ? stats.size + 1 : chunkBytes, maxBytes + 1);
  if (bytes.length > maxBytes) refuse(`${tooLarge}. ${fix}`);

  if (bytes.toString('hex', 0, 2) === gzipSignature) {
    try {
      bytes = gunzipSync(bytes, { maxOutputLength: maxBytes });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ERR_BUFFER_TOO_LARGE') refuse(`${tooLarge} once unpacked. ${fix}`);
      refuse(`is a damaged gzip file (${message}). Copy or pack it again`);
    }
  }
  const otherKind = otherKinds[bytes.toString('hex', 0, 4)];
  if (otherKind) refuse(`is ${otherKind}`);
  return decodeText(bytes);
}

export function decodeText(bytes: Uint8Array): string {
  return decode(bytes)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
}

/** A pipe has no size to check beforehand. */
function readAtMost(path: string, stepBytes: number, limitBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(stepBytes);
    const chunks: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total < limitBytes; total += count) {
      count = readSync(descriptor, buffer);
      chunks.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  // A code page hardly ever spells valid UTF-8, so one good sequence means UTF-8 with some damage.
  if (!utf8.includes('\ufffd') || /[\u0080-\ufffc]/.test(utf8)) return utf8;
  // Unless it streams, Node 20 decodes this as Latin-1, which has no curly quotes or dashes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, ASCII characters give it away: every other byte is zero.
  const head = bytes.subarray(0, 4096);
  const zeroShare = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length / (head.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (odd > 0.3 && even < 0.1) return 'utf-16le';
  if (even > 0.3 && odd < 0.1) return 'utf-16be';
  return undefined;
}
