# Deep queues on the traces that the campaigns held out, for `compare --campaign --held-out`.
seed: 1
traces:
  - { domain: fcc, files: traces/fcc }
  - { domain: starlink, files: traces/starlink, scale: 0.125 }
  - { domain: 4g, files: traces/4g }
  - { domain: 5g, files: traces/5g }
proposers:
  - { offline: true }
verify: { finalists: 1, holdOut: 0.2, backend: virtual }
network: { rttMs: 40, queues: [4, 8, 16] }
require:
  limits:
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean }
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: fcc }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: fcc }
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: starlink }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: starlink }
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: 4g }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: 4g }
    - { metric: queueDelayP95Ms, max: 0.5, of: stock, over: mean, domains: 5g }
    - { metric: throughputKbps, min: 0.97, of: stock, over: mean, domains: 5g }
