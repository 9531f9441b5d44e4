// Opens a home's Temporal in a process of its own, which a test can then signal. Needs the build in dist/.
import { openTemporal } from '../../dist/workers/temporal/connect.js';

const temporal = await openTemporal({ home: process.argv[2], notify: console.error });
process.once('SIGINT', async () => {
  await temporal.client.workflowService.getSystemInfo({});
  console.log('the server still answers');
  await temporal.close();
});
console.log(temporal.uiUrl);
