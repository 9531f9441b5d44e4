// Usage: node bench/random-scenarios.js SEED PATCH... How often `compare` fails a patch on scenarios drawn as a challenge draws them.
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isControlName } from '../dist/campaign/source.js';
import { parseSpace } from '../dist/evaluation/challenge/space/read-space.js';
import { drawPoint } from '../dist/evaluation/challenge/space/sample.js';
import { scenarioOf } from '../dist/evaluation/challenge/space/scenario-of.js';
import { seededRandom } from '../dist/statistics/random.js';
import { ccforgeIn } from '../test/support/cli.js';
import { benchFolder } from './support/folder.js';

const [seed, ...patches] = process.argv.slice(2);
if (patches.length === 0) throw new Error('Give a seed, and at least one patch or control.');
const [folder, space, random] = [benchFolder(), parseSpace({}), seededRandom(Number(seed), 'random scenarios')];
const scenarios = Array.from({ length: 200 }, (_, index) => {
  const { scenario, traces } = scenarioOf(drawPoint(space, random));
  for (const [name, text] of Object.entries(traces)) writeFileSync(join(folder, name), text);
  return { name: `random-${index + 1}`, ...scenario };
});
writeFileSync(join(folder, 'random.json'), JSON.stringify(scenarios));

const rows = {};
for (const patch of patches) {
  const flags = ['--scenarios', 'random.json', '--seed', seed, '--json'];
  const { stdout, stderr } = await ccforgeIn(folder)(
    'compare',
    isControlName(patch) ? patch : resolve(patch),
    ...flags,
  );
  if (!stdout) throw new Error(stderr);
  const states = JSON.parse(stdout).scenarios.map(({ state }) => state);
  const count = (...wanted) => states.filter((state) => wanted.includes(state)).length;
  rows[patch] = {
    worse: count('regression', 'failed'),
    unclear: count('unclear', 'unjudged'),
    'no worse': count('same'),
    better: count('improvement'),
  };
}
console.table(rows);
