// Adds ccforge to a Temporal worker of your own, with a proposer of your own, and runs a small campaign on it.
import { fileURLToPath } from 'node:url';
import { Worker } from '@temporalio/worker';
import { ccforgePlugins, createServices, openStore, openTemporal } from 'ccforge';

/** Tries a range of window gains. A proposer returns text with update blocks, or a unified diff. */
const gainSweep = {
  async propose({ ordinal }) {
    const definition = `const uint32_t kCwndGain = GAIN_UNIT * ${5 + ordinal} / 8;`;
    return { text: `UPDATE VARIABLE \`kCwndGain\`:\n\`\`\`c\n${definition}\n\`\`\`` };
  },
};

const campaign = {
  name: 'gain-sweep',
  traces: [{ domain: 'broadband', synthetic: { count: 2, meanMbps: 2 } }],
  proposers: [{ custom: 'gain sweep' }],
  search: { strategy: 'paper', samples: 4, rounds: 0 },
  controls: { tuned: false },
  verify: { finalists: 0 },
};

const store = await openStore();
const temporal = await openTemporal({ home: process.env.CCFORGE_HOME ?? '.ccforge', notify: console.error });
const { client, namespace } = temporal;
const connection = await temporal.connectWorker();
const taskQueue = 'my-queue';
const worker = await Worker.create({
  connection,
  namespace,
  taskQueue,
  workflowsPath: fileURLToPath(new URL('workflows.js', import.meta.url)),
  plugins: ccforgePlugins(createServices({ store, proposers: { 'gain sweep': gainSweep } })),
});

const options = { taskQueue, workflowId: `announce-${campaign.name}`, args: [campaign] };
console.log(await worker.runUntil(client.workflow.execute('searchAndAnnounce', options)));
await connection.close();
await temporal.close();
await store.close();
