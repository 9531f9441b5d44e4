# Steady links for `compare --campaign`, with the aims as limits. Neither campaign searched on any of them.
scenarios:
  - template: { name: deep, seconds: 30, flows: [{ workload: bulk }] }
    mbps: [2, 15, 60]
    rttMs: [15, 45, 150]
    queues: [4, 8, 16]
    runs: 3
  - template: { name: beside-cubic, seconds: 30, flows: [{ workload: bulk }, { workload: bulk, controller: cubic }] }
    mbps: [5, 15, 45]
    rttMs: [15, 45, 100]
    queues: [0.5, 1, 2, 4, 8]
    runs: 10
  - template:
      name: video
      seconds: 40
      flows: [{ workload: requests, responseBytes: 1000000, everyS: 4, startS: 3 }, { workload: bulk }]
    mbps: [7, 20, 45]
    rttMs: [20, 50, 120]
    queues: [1, 4, 16]
    runs: 3
  - template:
      name: api
      seconds: 20
      flows: [{ workload: requests, responseBytes: 10000, startS: 3 }, { workload: bulk }]
    mbps: [3, 15, 45]
    rttMs: [20, 50, 120]
    queues: [1, 4, 16]
    runs: 3
require:
  limits:
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: deep }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: deep }
    - { metric: share, min: 0.3, max: 0.7, domains: beside-cubic }
    - { metric: latencyP90Ms, max: 1, of: stock, over: mean, domains: video }
    - { metric: latencyP90Ms, max: 1, of: stock, over: mean, domains: api }
proposers: [{ offline: true }]
verify: { finalists: 0 }
