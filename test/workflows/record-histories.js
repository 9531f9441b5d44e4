// Usage: node test/workflows/record-histories.js
// Records a campaign that is paused, resumed, polished, tuned and verified, and one of conversations.
// Run it once for each `workflowRevision`.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { historyToJSON } from '@temporalio/common/lib/proto-utils';
import { workflowRevision } from '../../dist/campaign/work.js';
import { openTemporal } from '../../dist/workers/temporal/connect.js';
import { ccforgeIn, jsonOf, until, writeCampaign } from '../support/cli.js';
import { historiesOf } from '../support/histories.js';
import { startModelServer } from '../support/model-server.js';
import { seededReply } from '../support/replies.js';

const folder = mkdtempSync(join(tmpdir(), 'ccforge-histories-'));
const ccforge = ccforgeIn(folder);
const server = await startModelServer((request) => {
  const measuring = { calls: [{ name: 'measure', arguments: { patch: seededReply(request) } }] };
  return request.tools?.length ? measuring : sleep(500, seededReply(request));
});
const temporal = await openTemporal({ home: join(folder, 'home'), notify: console.error });
const file = writeCampaign(folder, {
  proposers: [{ model: 'stand-in', baseUrl: server.baseUrl, concurrency: 4 }],
  search: { samples: 55, rounds: 1, parents: 2, variants: 2, passes: 1, strip: true },
  controls: { tuned: { kCwndGain: [1.5, 2] } },
  verify: { finalists: 1, backend: 'virtual' },
});
const running = ccforge('run', file, '--json');
await until('replies come', () => server.requests.length > 0);
await ccforge('pause', 'small');
await sleep(2000);
await ccforge('resume', 'small');
await jsonOf(running);
const conversing = writeCampaign(folder, {
  name: 'conversing',
  proposers: [
    { model: 'stand-in', baseUrl: server.baseUrl, measurements: 1 },
    { command: './measure; ./measure', measurements: 2 },
  ],
  search: { samples: 2, rounds: 0 },
});
await jsonOf(ccforge('run', conversing, '--json'));

const recorded = [];
const withoutThisMachine = (key, value) =>
  ['identity', 'stackTrace', 'binaryChecksum', 'workerVersion'].includes(key) ||
  value?.kind === 'TASK_QUEUE_KIND_STICKY'
    ? undefined
    : value;
for await (const { workflowId, type, history } of historiesOf(temporal.client)) {
  recorded.push({ workflowId, type, history: JSON.parse(historyToJSON(history), withoutThisMachine) });
}
writeFileSync(
  new URL(`histories/revision-${workflowRevision}.json.gz`, import.meta.url),
  gzipSync(JSON.stringify(recorded)),
);
await Promise.all([server.close(), temporal.close()]);
rmSync(folder, { recursive: true });
