import { Context } from '@temporalio/activity';

const beatMs = 2000;

export interface Beat<Progress> {
  /** Aborts when the activity is cancelled or timed out, or its worker stops. */
  signal: AbortSignal;
  /** What an earlier attempt last reported. */
  earlier: Progress | undefined;
  report(progress: Progress): void;
}

/** Heartbeats for as long as `work` runs, so that a lost worker is noticed in seconds and a cancellation arrives. */
export async function withHeartbeat<Result, Progress = unknown>(
  work: (beat: Beat<Progress>) => Promise<Result>,
): Promise<Result> {
  const context = Context.current();
  const earlier = context.info.heartbeatDetails as Progress | undefined;
  let latest = earlier;
  const timer = setInterval(() => context.heartbeat(latest), beatMs);
  try {
    return await work({ signal: context.cancellationSignal, earlier, report: (progress) => void (latest = progress) });
  } catch (error) {
    // The next attempt starts from here.
    if (latest !== undefined) context.heartbeat(latest);
    throw context.cancellationSignal.aborted ? context.cancellationSignal.reason : error;
  } finally {
    clearInterval(timer);
  }
}
