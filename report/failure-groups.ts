export interface Failure {
  status: string;
  reason: string;
  count: number;
}

/** A reason without what differs from reply to reply: places, quoted code and numbers. */
function gistOf(reason: string): string {
  return reason
    .replace(/^[\w.]+:\d+:(\d+:)? (fatal )?error: /, '')
    .replace(/; did you mean .*/, '')
    .replace(/^it (uses|defines) \w+,/, 'it $1 …,')
    .replace(/`[^`]*`|(?<!\w)'[^']*'/g, '…')
    .replace(/\b\d+\b/g, 'N');
}

/** The most frequent first, each with the reason that most of its members gave. */
export function groupFailures(failures: Failure[]): Failure[] {
  const groups = new Map<string, Failure>();
  const byCount = (a: Failure, b: Failure): number => b.count - a.count || (a.reason < b.reason ? -1 : 1);
  for (const failure of failures.toSorted(byCount)) {
    const key = `${failure.status} ${gistOf(failure.reason)}`;
    const group = groups.get(key);
    groups.set(key, group ? { ...group, count: group.count + failure.count } : failure);
  }
  return [...groups.values()].sort(byCount);
}

/** Reads what disqualified a candidate, leaving out the condition on which it happened. */
export function failureOfCandidate(failure: string): Failure {
  const [, status, reason] = /^(\w+) on .*, a queue of \d+ bytes[^)]*\): (.*)/s.exec(failure) ?? [];
  return { status: status ?? 'disqualified', reason: reason ?? failure, count: 1 };
}
