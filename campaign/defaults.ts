// What flags share with a campaign's keys. It is apart from the schema, which is slow to load.

export const rateUnits = ['bps', 'kbps', 'Mbps', 'Gbps', 'Bps', 'kBps', 'MBps'] as const;
export const timeUnits = ['s', 'ms', 'us', 'ns'] as const;
export const backendNames = ['virtual', 'realtime', 'mahimahi'] as const;
export const suiteNames = ['standard', 'wan'] as const;
export const isSuiteName = (name: string): name is (typeof suiteNames)[number] =>
  suiteNames.some((each) => each === name);
export const seedSets = ['search', 'confirm', 'strip', 'report', 'verify'] as const;
export const maxRandomLoss = 0.2;
export const maxRuns = 1000;

export const defaults = {
  network: { rttMs: 100, queues: [1, 0.5] },
  load: { downloads: 3, downloadS: 10, requestsS: 30 },
  utility: { latencyWeight: 10 },
  /** Of a campaign's scenarios. */
  terms: { throughputKbps: 1, latencyP90Ms: 1 },
  /** Of each scenario of a scenario file. */
  runs: 3,
};
