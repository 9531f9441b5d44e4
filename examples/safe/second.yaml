# `agent` stands for a program that hands its folder to a language model.
seed: 1
traces:
  - { domain: fcc, files: traces/fcc, bdpBytes: 16000 }
  - { domain: starlink, files: traces/starlink, bdpBytes: 24000, scale: 0.125 }
  - { domain: 4g, files: traces/4g, bdpBytes: 230000 }
  - { domain: 5g, files: traces/5g, bdpBytes: 400000 }
scenarios:
  - template: { name: deep, seconds: 20, flows: [{ workload: bulk }] }
    mbps: [4, 12, 40]
    rttMs: [20, 60, 120]
    queues: [4, 16]
    terms: { throughputKbps: 1, queueDelayP95Ms: 0.5 }
  - template: { name: deep-4g, seconds: 20, rttMs: 50, flows: [{ workload: bulk }] }
    traces: { files: traces/4g }
    queues: [4, 16]
    runs: 1
    terms: { throughputKbps: 1, queueDelayP95Ms: 0.5 }
  - template: { name: beside-cubic, seconds: 20, flows: [{ workload: bulk }, { workload: bulk, controller: cubic }] }
    mbps: [8, 24]
    rttMs: [25, 70]
    queues: [0.5, 1, 2, 4, 8]
    runs: 5
    terms: { share: 1 }
  - template:
      name: after-cubic
      seconds: 24
      flows: [{ workload: bulk, startS: 4 }, { workload: bulk, controller: cubic }]
    mbps: [6, 30]
    rttMs: 40
    queues: [1, 4]
    runs: 4
    terms: { share: 1 }
  - template:
      name: video
      seconds: 24
      flows: [{ workload: requests, responseBytes: 600000, everyS: 2, startS: 2 }, { workload: bulk }]
    mbps: [10, 30]
    rttMs: [30, 80]
    queues: [1, 4, 16]
    terms: { latencyP90Ms: 1, throughputKbps: 1 }
  - template: { name: api, seconds: 20, flows: [{ workload: requests, startS: 2 }, { workload: bulk }] }
    mbps: [6, 24]
    rttMs: [30, 80]
    queues: [1, 4, 16]
    terms: { latencyP90Ms: 1, throughputKbps: 1 }
utility:
  domains: { fcc: 3, starlink: 3, 4g: 3, 5g: 3, deep: 1, deep-4g: 2, beside-cubic: 3, video: 1.5, api: 1.5 }
require:
  review: true
  suite: [standard, first-finds.yaml, more-finds.yaml]
  limits:
    - { metric: lossRate, max: 0.018, over: mean, domains: [fcc, starlink, 4g, 5g] }
    - { metric: queueDelayP95Ms, max: 0.48, of: stock, over: mean, domains: deep }
    - { metric: throughputKbps, min: 0.975, of: stock, over: mean, domains: deep }
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: deep-4g }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: deep-4g }
    - { metric: share, min: 0.3, max: 0.7, domains: beside-cubic }
    - { metric: share, min: 0.3, max: 0.7, over: mean, domains: after-cubic }
    - { metric: latencyP90Ms, max: 0.95, of: stock, over: mean, domains: video }
    - { metric: latencyP90Ms, max: 0.95, of: stock, over: mean, domains: api }
challenge: { keep: 4, work: 100 }
proposers:
  - { name: language model, command: ./agent, measurements: 50, concurrency: 4, timeoutS: 3600 }
search: { start: [first.patch], samples: 3, rounds: 2, parents: 3, variants: 1, passes: 1, children: 12, patience: 4 }
screening: { pilots: 3, conditions: 30, confirm: 3 }
controls: { tuned: false }
verify: { finalists: 1, holdOut: 0.2, backend: virtual }
