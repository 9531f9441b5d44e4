import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { readMatrix } from '../../../search/matrix/read-matrix.ts';
import { scratch } from '../../support/scratch.ts';

const read = (content) => readMatrix(join(scratch({ 'm.csv': content }), 'm.csv'));
const body = 'a,0.5,-1.25,0\nb,0.125,2,-11\n';
const clean = `name,4g-1,4g-2,fcc\n${body}`;
const utilities = [
  [0.5, -1.25, 0],
  [0.125, 2, -11],
];

test.each([
  ['commas', clean],
  ['semicolons and decimal commas', clean.replaceAll(',', ';').replaceAll('.', ',')],
  ['quoted decimal commas', clean.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"')],
  ['tabs in UTF-16', Buffer.from(`\ufeff${clean.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['a title, a comment and empty rows', `\ufeffUtilities of run 7,,,\n# note\n,,,\n${clean}\n\n`],
  ['an empty margin', clean.replace(/^(.+)$/gm, ',$1,')],
  ['an empty column', clean.replace(/^(\w+),/gm, '$1,,')],
  ['a Markdown fence', `\`\`\`csv\n${clean}\`\`\`\n`],
  ['an empty corner', clean.replace('name', '')],
  ['no corner', clean.replace('name,', '')],
  ['a repeated header', clean.replace('b,', 'name,4g-1,4g-2,fcc\nb,')],
])('it reads %s', (_, content) => {
  expect(read(content)).toEqual({ candidates: ['a', 'b'], conditions: ['4g-1', '4g-2', 'fcc'], utilities });
});

test('without a header the conditions are numbered', () => {
  expect(read(body)).toMatchObject({ conditions: ['condition-1', 'condition-2', 'condition-3'], utilities });
});

test.each(['', 'candidate'])('numbers after the corner "%s" are a header', (corner) => {
  expect(read(`${corner},0,1,2\n${body}`)).toMatchObject({ conditions: ['0', '1', '2'], utilities });
});

test('names may be numbers', () => {
  expect(read('stock,0,0\n007,0.1,0.2\n#8,0.3,0.4\n').candidates).toEqual(['stock', '007', '#8']);
});

test.each([
  [clean.replace('-1.25', ''), 'm.csv, line 2: column 3 is empty'],
  [clean.replace(',-11', ''), 'line 3: column 4 is empty'],
  [clean.replace('-11', 'NaN'), 'line 3: "NaN" in column 4 is not a number'],
  [clean.replace('-11', '1e999'), 'line 3: "1e999" in column 4 is too large'],
  [clean.replace('-11', '"0,5"'), 'line 3: the decimal mark of "0,5" in column 4'],
  [body.replace('0.5', 'oops'), 'line 1: "oops" in column 2'],
  [clean.replace('0.5,-1.25,0', 'x,y,z'), 'line 2: "x" in column 2'],
  [`${clean}c,1,2,3,4\n`, 'line 4: 5 cells, not 4'],
  [clean.replace('b,', 'a,'), 'line 3: column 1 repeats the name "a"'],
  [clean.replace('4g-2', '4g-1'), 'line 1: column 3 repeats the name "4g-1"'],
  [clean.replace('b,', ','), 'line 3: column 1 has no name'],
  ['0.5,0.1\n0.2,0.3\n', 'line 1: column 1 holds utilities, not names'],
  [`run,1,2,3\n${body}`, 'line 1: this may be a header or a candidate'],
  [`${clean}Total,0.625,0.75,-11\n`, 'line 4: column 1 names a summary'],
  [',a,,1,2\n,b,,3,x\n', 'line 2: "x" in column 5'],
  [clean.replace('b,', 'b\ufffd\u00e9,'), 'line 3: column 1 has a name in an unknown encoding'],
  ['name,x,y\n', 'holds no utilities'],
  ['', 'holds no utilities'],
])('mistake %# is named with its place', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
