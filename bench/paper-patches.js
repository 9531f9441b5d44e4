// The paper's five patches on its 408 conditions: on this MsQuic, and with the line in which 2.4.5's bbr.c differs.
import { applyReply } from '../dist/candidates/apply.js';
import { readReply } from '../dist/candidates/builder.js';
import { defaults } from '../dist/campaign/defaults.js';
import { stockSource } from '../dist/emulator/toolchain/msquic.js';
import { meanOf } from '../dist/statistics/mean.js';
import { objective } from '../dist/evaluation/objective.js';
import { conditionsOn, hasShared, paperTraces, sharedPath } from './support/conditions.js';
import { controllerOf, measure } from './support/measure.js';

if (!hasShared) {
  console.log('Skipped: the reference replies are not here.');
  process.exit();
}
const notify = console.error;
const paperConditions = conditionsOn(paperTraces);
const stock = await stockSource('bbr', notify);

function as245(source) {
  const code = source.code.replace(/(?<=MinRtt < )QUIC_SEND_PACING_INTERVAL/, 'MS_TO_US($&)');
  if (code === source.code) throw new Error('The line that decides on pacing was not found.');
  return { ...source, code };
}

const measured = async (source) => measure(await controllerOf(source), paperConditions);

function scoreOf(records, baselines) {
  const mean = (figure) => meanOf(records.map((record, index) => figure(record, baselines[index])));
  const gain = mean((own, base) => (base.throughputKbps > 0 ? own.throughputKbps / base.throughputKbps - 1 : null));
  const score = mean((own, base) => objective(own, base, defaults.utility));
  return `${score.toFixed(3)} (${(100 * gain).toFixed(1)}%)`;
}

const [now, then] = [await measured(stock), await measured(as245(stock))];
console.log(`Utility (throughput). Stock with the line of 2.4.5, against stock: ${scoreOf(then, now)}`);
const rows = {};
for (const name of ['o1-preview', 'gpt-4o', 'llama-3.1-70b', 'qwen-2.5-72b', 'iterative']) {
  const { source } = await applyReply(stock, readReply(sharedPath(`replies/paper/${name}.md`)));
  rows[name] = {
    'this MsQuic': scoreOf(await measured(source), now),
    'with the line of 2.4.5': scoreOf(await measured(as245(source)), then),
  };
}
console.table(rows);
