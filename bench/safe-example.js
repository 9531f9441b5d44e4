// Usage: node bench/safe-example.js [PATCH]. Sets a patch beside stock and Cubic on links that no search saw.
import { join, resolve } from 'node:path';
import { meanOf } from '../dist/statistics/mean.js';
import { ccforgeIn, jsonOf, root } from '../test/support/cli.js';
import { benchFolder } from './support/folder.js';

const patch = resolve(process.argv[2] ?? join(root, 'examples/safe/second.patch'));
const flags = ['--campaign', join(root, 'examples/safe/unseen.yaml'), '--seed', '20261225', '--json'];
const ccforge = ccforgeIn(benchFolder());
const measure = (controller) => jsonOf(ccforge('eval', controller, ...flags));
const [own, stock, cubic] = [await measure(patch), await measure('stock'), await measure('cubic')];
const conditions = own.map((each, index) => ({ own: each, stock: stock[index], cubic: cubic[index] }));

const queueBdpOf = ({ trace, rttMs, queueBytes }) =>
  Number((queueBytes / (125 * Number(/(\d+)mbps$/.exec(trace)[1]) * rttMs)).toFixed(1));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const mean = (these, side, metric) => meanOf(these.map((each) => each[side][metric]));
const count = (these, holds) => `${these.filter(holds).length} of ${these.length}`;
const range = (values) => `${percent(Math.min(...values))} to ${percent(Math.max(...values))}`;

function printByQueue(domain, rowOf) {
  const all = conditions.filter(({ own }) => own.domain === domain);
  const queues = [...new Set(all.map(({ own }) => queueBdpOf(own)))];
  const groups = queues.map((queue) => [`${queue} BDP`, all.filter(({ own }) => queueBdpOf(own) === queue)]);
  console.log(domain);
  console.table(Object.fromEntries([...groups, ['all', all]].map(([name, these]) => [name, rowOf(these)])));
}

printByQueue('deep', (these) => ({
  'p95 queue, ms': Math.round(mean(these, 'own', 'queueDelayP95Ms')),
  "stock's": Math.round(mean(these, 'stock', 'queueDelayP95Ms')),
  'at most half': count(these, ({ own, stock }) => own.queueDelayP95Ms <= stock.queueDelayP95Ms / 2),
  "of stock's throughput": percent(mean(these, 'own', 'throughputKbps') / mean(these, 'stock', 'throughputKbps')),
  'at least 97%': count(these, ({ own, stock }) => own.throughputKbps >= 0.97 * stock.throughputKbps),
}));
printByQueue('beside-cubic', (these) => ({
  share: percent(mean(these, 'own', 'share')),
  range: range(these.map(({ own }) => own.share)),
  'from 30% to 70%': count(these, ({ own }) => own.share >= 0.3 && own.share <= 0.7),
  "stock's": percent(mean(these, 'stock', 'share')),
  "stock's range": range(these.map(({ stock }) => stock.share)),
}));
for (const domain of ['video', 'api']) {
  printByQueue(domain, (these) => ({
    'p90, ms': Math.round(mean(these, 'own', 'latencyP90Ms')),
    "stock's": Math.round(mean(these, 'stock', 'latencyP90Ms')),
    "Cubic's": Math.round(mean(these, 'cubic', 'latencyP90Ms')),
    'below both': count(
      these,
      ({ own, stock, cubic }) => own.latencyP90Ms < Math.min(stock.latencyP90Ms, cubic.latencyP90Ms),
    ),
    "the download, of stock's": percent(mean(these, 'own', 'throughputKbps') / mean(these, 'stock', 'throughputKbps')),
  }));
}
