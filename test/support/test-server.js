import { TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime } from '@temporalio/worker';
import { temporalBinary } from '../../dist/workers/temporal/binary.js';

/** A real Temporal server with nothing on disk, and the further namespace `other`. */
export async function startTestServer(settings = []) {
  Runtime.install({
    logger: new DefaultLogger('ERROR'),
    telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
  });
  process.env.TEMPORAL_VERSION_CHECK_DISABLED = '1';
  const executable = { type: 'existing-path', path: await temporalBinary(console.error) };
  const onePartition = ['Read', 'Write'].map((way) => `matching.numTaskqueue${way}Partitions=1`);
  const configured = [...onePartition, ...settings].flatMap((setting) => ['--dynamic-config-value', setting]);
  return TestWorkflowEnvironment.createLocal({
    server: { executable, ip: '127.0.0.1', extraArgs: ['--namespace', 'other', ...configured] },
  });
}
