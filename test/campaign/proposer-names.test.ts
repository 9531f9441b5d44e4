import { expect, test } from '@jest/globals';
import { proposerNames } from '../../campaign/proposer-names.ts';

test('each kind of proposer has a name', () => {
  const proposers = [{ model: 'm' }, { replies: 'r' }, { offline: true }, { custom: 'c' }, { model: 'm', name: 'hot' }];
  expect(proposerNames(proposers)).toEqual(['m', 'replies', 'offline mutator', 'c', 'hot']);
});

test('repeats get a suffix that no other proposer asks for', () => {
  const proposers = [{ model: 'm' }, { model: 'm' }, { model: 'm-2' }, { model: 'm' }];
  expect(proposerNames(proposers)).toEqual(['m', 'm-3', 'm-2', 'm-4']);
});
