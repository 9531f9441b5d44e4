import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readText } from '../../campaign/decode-text.ts';
import { scratch } from '../support/scratch.ts';

const read = (content, maxBytes = 1000) => readText(join(scratch({ file: content }), 'file'), 'reply', maxBytes);
const text = 'café “x”\nsecond\n';
const utf16 = (content) => Buffer.from(content, 'utf16le');

test.each([
  ['UTF-8', text],
  ['a byte-order mark', `\ufeff${text}`],
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['CR', text.replaceAll('\n', '\r')],
  ['UTF-16LE', utf16(`\ufeff${text}`)],
  ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE with no mark', utf16(text)],
  ['UTF-16BE with no mark', utf16(text).swap16()],
  ['Windows-1252', Buffer.from('caf\xe9 \x93x\x94\nsecond\n', 'latin1')],
  ['gzip of UTF-16', gzipSync(utf16(`\ufeff${text}`))],
])('reads %s', (_, content) => {
  expect(read(content)).toBe(text);
});

test('UTF-8 that is cut inside a character stays UTF-8', () => {
  expect(read(Buffer.from('é é').subarray(0, -1))).toBe('é \ufffd');
});

test('reads an empty file, and one of exactly the limit', () => {
  expect(read('')).toBe('');
  expect(read('abc', 3)).toBe('abc');
});

test.each([
  ['x'.repeat(1001), /larger than the limit of 1000 bytes/],
  [gzipSync('x'.repeat(1001)), /once unpacked/],
  [gzipSync(text).subarray(0, 15), /damaged gzip/],
  ['PK\x03\x04rest', /zip archive/],
])('refuses unreadable content %#', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test('names a missing file and a folder', () => {
  const folder = scratch();
  expect(() => readText(join(folder, 'gone'), 'trace', 10)).toThrow(/The trace .*gone does not exist/);
  expect(() => readText(folder, 'trace', 10)).toThrow(/is a folder/);
});
