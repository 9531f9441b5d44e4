import { expect, test } from '@jest/globals';
import { sourceHash } from '../../../candidates/patch/hash.ts';

const hashOf = (code, header = '') => sourceHash({ target: 'bbr', code, header });

test.each([
  ['int a=1;', ' int /* one */ a\n\t= 1 ; // done\r\n'],
  ['#define F(x) x + 1', '  #  define F( x ) \\\n x+1 // more\n'],
  ['int a;', '// goes on \\\n int b;\nint a;'],
])('%j and %j are one source', (a, b) => {
  expect(hashOf(a)).toMatch(/^[0-9a-f]{64}$/);
  expect(hashOf(a)).toBe(hashOf(b));
});

test.each([
  ['#define F(x) x', '#define F (x) x'],
  ['#define A 1\n+ 2', '#define A 1 + 2'],
  ['"a b"', '"a  b"'],
  ['"// a"', '"// b"'],
  ['a++ + b', 'a + ++b'],
  ['a - -b', 'a--b'],
  ['int a', 'inta'],
])('%j and %j differ', (a, b) => {
  expect(hashOf(a)).not.toBe(hashOf(b));
});

test('it matters which file holds the code', () => {
  expect(hashOf('int a;', '')).not.toBe(hashOf('', 'int a;'));
});
