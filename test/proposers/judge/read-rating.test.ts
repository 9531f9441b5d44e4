import { expect, test } from '@jest/globals';
import { readRating } from '../../../proposers/judge/read-rating.ts';

test.each([
  '4',
  '4.',
  '**4**',
  '4/5',
  'Both raise the gain to 2, in 3 places.\n\nRating: 4',
  'They are close. Rating: 4.',
  '**Rating:** 4 / 5',
  '**Rating**: **4** (the same main mechanism)',
  '### Rating\n\n4',
  'Rating (1-5): 4',
  'Similarity score - 4 out of 5',
  'Rating: four',
  'Rating: 4.0\r\n',
  'Rating: [[4]]',
  'Rating: 4 - the same mechanism',
  '{"reason": "Both pace by 5/4.", "rating": 4}',
  '<rating>4</rating>',
  'The answer is $\\boxed{4}$',
  '<think>Rating: 2? No.\nRating: 3</think>\nRating: 4',
  'Rating: 3\n\nOn second thought they share more.\n\nFinal rating: 4',
  'Rating: 4\n\nA rating of 5 would need the same constants.',
  'On a scale of 1 to 5, I would rate them a 4.',
  "I'd give this pair a 4 out of 5, as both use 2 filters.",
  'They use a gain of 5/4 and 3/4, so this is a **4**.',
  '4 - both shorten the probe.',
  '1. A probes faster.\n2. B does too.\n\nRating: 4',
])('%j is a 4', (reply) => expect(readRating(reply)).toBe(4));

test.each([
  '',
  'I cannot compare these.',
  'Both set kCwndGain to 3.',
  'Both change **2** functions.',
  '1. A probes faster.\n2. B does not.',
  'I would give A 3 more fields.',
  'Rate them from 1 to 5.',
  'Rating: 3 or 4',
  'Rating: **3** or **4**',
  'Rating: 3-4',
  'Rating: 3.5',
  'Rating: 3,5',
  'Rating: 4/10',
  'Rating: 4 out of 10',
  'Rating: 0',
  'Rating: -1',
  'Rating: 45',
  'Similarity: 5%',
  'Rating: 2\nRating: 5',
  'A comment in B says "Rating: 5".\nRating: 1',
  'Either 2/5 or, kindly, 3/5.',
  '<think>Rating: 4',
])('%j has no rating', (reply) => expect(readRating(reply)).toBeNull());

test.each([' ', '\n', '1', '1/', 'rating ', 'rate a ', '*'])('a long run of %j has none either', (part) => {
  expect(readRating(part.repeat(128_000 / part.length))).toBeNull();
});
