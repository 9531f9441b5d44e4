// For `node --import`: lists strategies that each lack one part of the default, for `search.strategy` to name.
import { strategies } from '../../dist/campaign/strategy.js';

const changes = {
  crossing: { crossingShare: 0 },
  polish: { crossingShare: 1 },
};
for (const [part, change] of Object.entries(changes))
  strategies[`without-${part}`] = { ...strategies.guided, ...change };

export const parts = Object.keys(changes);
