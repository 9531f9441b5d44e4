import { readFileSync } from 'node:fs';

const msPerTick = 10;

/** A process's CPU time, and that of the descendants which have ended. */
export function cpuMs(pid = 'self') {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ');
  const [user, system, childUser, childSystem] = fields.slice(11, 15).map((ticks) => ticks * msPerTick);
  return { own: user + system, children: childUser + childSystem };
}

/** What `work` costs this process and the processes that it starts. */
export async function timed(work) {
  const [before, startMs] = [cpuMs(), performance.now()];
  const result = await work();
  const after = cpuMs();
  return {
    result,
    cpuMs: after.own + after.children - before.own - before.children,
    wallMs: performance.now() - startMs,
  };
}
