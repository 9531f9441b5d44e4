// Usage: node bench/challenge.js [SEEDS] [WORK]. The work that challenge needs to find a fault in a narrow band of RTTs,
// and whether it finds anything in a copy of stock. The figures are the same on any machine.
import { challengePatchesIn } from '../dist/evaluation/challenge/challenge-patches.js';
import { defaultMargins as margins } from '../dist/evaluation/compare/margins.js';
import { reseededReply, rttBandReply } from '../test/support/narrow-faults.js';

const [seeds = 3, work = 240] = process.argv.slice(2).map(Number);
const bands = [7, 73, 430].map((rttMs) => ({ name: `a fault at ${rttMs} ms`, text: rttBandReply(rttMs) }));
const copy = { name: 'a copy of stock', text: reseededReply };

for (const patch of [...bands, copy]) {
  for (let seed = 1; seed <= seeds; seed++) {
    const found = new AbortController();
    const onProgress = ({ counterexamples }) => counterexamples.length > 0 && found.abort();
    const settings = { target: 'bbr', margins, seed, work, onProgress, signal: found.signal, notify: console.error };
    const { counterexamples, tried, work: spent } = await challengePatchesIn([patch, 'stock'], settings);
    const [first] = counterexamples;
    console.log(
      `${patch.name}, seed ${seed}: ${tried} scenarios, work ${spent}: ${JSON.stringify(first?.scenario ?? 'nothing')}`,
    );
    if ((patch === copy) === Boolean(first)) process.exitCode = 1;
  }
}
