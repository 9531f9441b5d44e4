import { expect, test } from '@jest/globals';
import { join } from 'node:path';
import { readVariances } from '../../../search/matrix/read-variances.ts';
import { scratch } from '../../support/scratch.ts';

const read = (content) => readVariances(join(scratch({ 'v.csv': content }), 'v.csv'), ['a', 'b']);
const clean = 'condition,packets,rateVariance\nb,20,7.5e-3\nother,1,x\na,10,2.5\n';

test.each([
  ['commas', clean],
  ['semicolons and decimal commas', clean.replaceAll(',', ';').replaceAll('.', ',')],
  ['a title and other spelling', `Links of run 7\n\n${clean.replace('rateVariance', 'Rate variance')}`],
])("it reads %s, in the matrix's order", (_, content) => {
  expect(read(content)).toEqual({ rateVariances: [2.5, 0.0075], packets: [10, 20] });
});

test('packets are optional', () => {
  expect(read('rateVariance,condition\n1,a\n0,b\n')).toEqual({ rateVariances: [1, 0] });
});

test.each([
  [clean.replace('rateVariance', 'spread'), 'no header with the columns condition and rateVariance'],
  [clean.replace('b,', 'c,'), 'no row for the condition "b"'],
  [`${clean}a,1,1\n`, 'line 5: "a" is listed twice'],
  [clean.replace('2.5', '-1'), 'line 4: "-1" in column 3 must be a number of at least 0'],
  [clean.replace(',2.5', ''), 'line 4: "" in column 3'],
  [clean.replace('2.5', '2,5'), 'line 4: 4 cells, not 3'],
  [clean.replace(/[12]0/g, '0'), 'all packets are 0'],
])('mistake %# is named', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
