import { join } from 'node:path';
import { destination, type Logger, multistream, pino } from 'pino';
import { homeFolder } from '../store/home.ts';

interface Entry {
  msg: string;
  temporal?: boolean;
  cause?: string;
  activityType?: string;
}

const repeatMs = 60_000;

/** Logs everything to the home's file, and shows a person the warnings that concern the campaign, without repeats. */
export function runLog(notice: (text: string) => void): Logger {
  const shownAtMs = new Map<string, number>();
  const show = (line: string): void => {
    const { msg, temporal, cause, activityType } = JSON.parse(line) as Entry;
    if (temporal && !(activityType && msg === 'Activity failed')) return;
    const text = temporal ? `Will try again: ${cause}` : msg;
    const kind = text.replace(/\d+/g, '');
    if (performance.now() < (shownAtMs.get(kind) ?? -Infinity) + repeatMs) return;
    shownAtMs.set(kind, performance.now());
    notice(text);
  };
  const file = destination({ dest: join(homeFolder(), 'ccforge.log'), mkdir: true, sync: true, maxLength: 2 ** 20 });
  // A full disk is reported by whatever needed it more.
  file.on('error', () => undefined);
  return pino({}, multistream([{ stream: file }, { level: 'warn', stream: { write: show } }]));
}
