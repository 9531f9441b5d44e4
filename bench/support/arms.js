import jStat from 'jstat';
import { meanOf } from '../../dist/statistics/mean.js';
import { benchFolder } from './folder.js';

/** Each arm's runs, one for each seed. An arm has the campaign's `search` keys, and may have an `env` to run in. */
export async function runArms(searchIn, arms, firstSeed, seeds) {
  const runs = Object.fromEntries(Object.keys(arms).map((name) => [name, []]));
  for (let seed = firstSeed; seed < firstSeed + seeds; seed++) {
    const search = await searchIn(benchFolder(), seed);
    for (const [name, arm] of Object.entries(arms)) {
      runs[name].push(await search(name, arm));
      console.error(`seed ${seed}, ${name}: ${JSON.stringify(runs[name].at(-1))}`);
    }
  }
  return runs;
}

/** By how much the runs beat the others of the same seeds on held-out traces, with a 95% interval. */
export function leadOver(runs, others) {
  const leads = runs.map(({ heldOut }, index) => heldOut - others[index].heldOut);
  const margin = (jStat.studentt.inv(0.975, leads.length - 1) * jStat.stdev(leads, true)) / Math.sqrt(leads.length);
  return `${meanOf(leads).toFixed(3)} ± ${margin.toFixed(3)}, ahead on ${leads.filter((lead) => lead > 0).length}`;
}
