import { type Logger as TemporalLogger, type LogLevel, Runtime } from '@temporalio/worker';
import type { Logger } from 'pino';

function throughPino(log: Logger): TemporalLogger {
  const write = (level: LogLevel, message: string, meta: Record<string, unknown> = {}): void => {
    const { error, activityType, attempt, workflowId, taskQueue } = meta;
    const cause = error instanceof Error ? error.message : error;
    log[level.toLowerCase() as Lowercase<LogLevel>](
      { temporal: true, cause, activityType, attempt, workflowId, taskQueue },
      message,
    );
  };
  const at = (level: LogLevel): TemporalLogger['info'] => write.bind(undefined, level);
  return { log: write, trace: at('TRACE'), debug: at('DEBUG'), info: at('INFO'), warn: at('WARN'), error: at('ERROR') };
}

/** Sends Temporal's logs through pino, and serves Prometheus metrics if given an address. Once a process. */
export function installRuntime(log: Logger, metricsAddress?: string): void {
  Runtime.install({
    logger: throughPino(log),
    // The commands stop their workers themselves, before the embedded server.
    shutdownSignals: [],
    telemetryOptions: {
      logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} },
      ...(metricsAddress ? { metrics: { prometheus: { bindAddress: metricsAddress } } } : {}),
    },
  });
}
