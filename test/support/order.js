import Sequencer from '@jest/test-sequencer';
import { needsQuiet } from './lanes.js';

const runsCampaigns = (path) => /\/test\/(package\.|workflows\/|workers\/|release\/|cli\/stopping)/.test(path);
const placeOf = ({ path }) => (needsQuiet(path) ? 2 : runsCampaigns(path) ? 0 : 1);

/** Long files come first and those that run alone come last, so that no core waits for one file to end. */
export default class LongFirst extends Sequencer {
  sort(tests) {
    return super.sort(tests).toSorted((a, b) => placeOf(a) - placeOf(b));
  }
}
