# Two hours on two cores, on the paper's 408 conditions, with no model server.
seed: 1
traces:
  - { domain: fcc, files: traces/fcc, bdpBytes: 16000 }
  - { domain: starlink, files: traces/starlink, bdpBytes: 24000, scale: 0.125 }
  - { domain: 4g, files: traces/4g, bdpBytes: 230000 }
  - { domain: 5g, files: traces/5g, bdpBytes: 400000 }
proposers:
  - { replies: replies }
  - { offline: true }
search: { samples: 200, rounds: 7, parents: 12, variants: 12, passes: 10, patience: 7 }
verify: { finalists: 1, holdOut: 0.2, backend: virtual }
