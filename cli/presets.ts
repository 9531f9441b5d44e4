/** For each kind of traffic, what a first campaign searches on, and the limits that suit it. */
const aims = {
  downloads: {
    measured: `# Downloads and small requests on each trace, scored by throughput and latency.
traces:
  # Generated links, to start with. A result holds only for links like those it was measured on, so bring your own.
  - { domain: synthetic, synthetic: { count: 20, meanMbps: 12 } }
  # - { domain: 4g, files: traces/4g } # files or folders; \`ccforge traces info\` shows how each is read
network:
  rttMs: [30, 100]
  queues: [0.5, 4] # multiples of the bandwidth-delay product

# A template runs at each of its rates, RTTs and queues.
scenarios:
  - template: { name: deep-queue, seconds: 15, flows: [{ workload: bulk }] }
    mbps: [5, 20]
    rttMs: [30, 100]
    queues: [4, 16]`,
    terms: '{ throughputKbps: 1, queueDelayP95Ms: 0.5, lossRate: 1 }',
    limit: '{ metric: lossRate, max: 1.1, of: stock, over: mean }',
  },
  video: {
    measured: `# A template runs on each of its traces or rates, at each RTT and queue (in bandwidth-delay products).
# These segments make a stream of 4 Mbps. For slower links, lower responseBytes too.
scenarios:
  - template: { name: segments, seconds: 20, flows: [{ workload: requests, responseBytes: 1000000, everyS: 2 }] }
    # Generated links, to start with. A result holds only for links like those it was measured on, so bring your own.
    traces: { synthetic: { count: 20, meanMbps: 12 } } # or { files: traces/4g }
    rttMs: [30, 100]
    queues: [1, 8]
  - template:
      name: segments-beside-download
      seconds: 20
      flows: [{ workload: requests, responseBytes: 1000000, everyS: 2, startS: 2 }, { workload: bulk }]
    mbps: [12, 25]
    rttMs: [30, 100]
    queues: [1, 8]`,
    terms: '{ latencyP90Ms: 1, throughputKbps: 0.5, lossRate: 1 }',
    limit: '{ metric: latencyP90Ms, max: 1.05, of: stock, domains: segments, over: mean }',
  },
  api: {
    measured: `# A template runs on each of its traces or rates, at each RTT and queue (in bandwidth-delay products).
scenarios:
  - template:
      name: calls-beside-download
      seconds: 12
      flows: [{ workload: requests, responseBytes: 20000, startS: 2 }, { workload: bulk }]
    # Generated links, to start with. A result holds only for links like those it was measured on, so bring your own.
    traces: { synthetic: { count: 20, meanMbps: 12 } } # or { files: traces/4g }
    rttMs: [30, 100]
    queues: [1, 8]
  - template:
      name: new-connections
      seconds: 8
      flows: [{ workload: requests, responseBytes: 100000, freshConnections: true }]
    mbps: [5, 20]
    rttMs: [30, 100]
    queues: [1, 8]`,
    terms: '{ latencyP90Ms: 1, latencyMs: 0.5, throughputKbps: 0.5 }',
    limit: '{ metric: throughputKbps, min: 0.95, of: stock, domains: calls-beside-download, over: mean }',
  },
};

export type PresetName = keyof typeof aims;
export const presetNames = Object.keys(aims) as PresetName[];

/** A commented campaign file. */
export function presetCampaign(name: PresetName): string {
  const { measured, terms, limit } = aims[name];
  return `# A ccforge campaign. Paths are relative to this file, and docs/campaign.md lists every key.
# name: cellular # defaults to this file's name; running the same name again resumes it
target: bbr # or cubic

${measured}
  - template: { name: beside-cubic, seconds: 20, flows: [{ workload: bulk }, { workload: bulk, controller: cubic }] }
    mbps: [5, 10]
    rttMs: 40
    queues: [2, 8]
    runs: 4
    terms: { share: 1 } # here only an even share of the link counts

utility:
  terms: ${terms} # the weights of a scenario's gains over stock
  tailWeight: 0.25 # this part of the result comes from the worst fifth of the conditions

# A candidate that breaks one of these cannot win, whatever it scores.
require:
  suite: standard # it must pass \`ccforge compare\`, also on the counterexamples that are found in each round
  limits:
    - ${limit}
    - { metric: share, min: 0.3, max: 0.7, domains: beside-cubic, over: mean }
    - { metric: share, min: 0.2, domains: beside-cubic } # a mean can hide one path on which it starves
# challenge: { space: our-networks.yaml } # without such bounds, counterexamples come from links of 0.1 to 1,000 Mbps

proposers:
  - model: gpt-4o
    apiKeyEnv: OPENAI_API_KEY # the variable's name, never the key
    temperature: 1 # remove this line for a reasoning model that refuses it
    maxTokens: 8000 # a request reserves its worst case from the budget; raise this for a reasoning model
    usdPerMillionTokens: { input: 2.5, output: 10 } # check your provider's prices: the budget is counted in them
  # - { model: qwen2.5-coder, baseUrl: 'http://localhost:11434/v1', usdPerMillionTokens: { input: 0, output: 0 } }
  # - { command: my-agent --print, usdPerReply: 0 } # the prompt on standard input, the reply on standard output
  # - { replies: saved-replies/ } # a folder of saved replies
  # - { offline: true } # a mutator of constants and expressions; needs no model

# A first campaign of 300 replies. The defaults are 3000, 4, 100 and 100: 43,000 replies.
search:
  samples: 200 # replies that start from stock
  rounds: 2 # rounds after that first sampling
  parents: 5 # the best candidates, bred in each round
  variants: 10 # replies for each parent
  # start: [repaired] # BBR with its plain bugs mended scores higher than stock, but has regressions to mend first

screening:
  confirm: 10 # the best of each round, measured on every condition and held to every requirement

verify:
  finalists: 3 # measured in real time on held-out conditions; 0 skips the stage

budget:
  usd: 20
`;
}
