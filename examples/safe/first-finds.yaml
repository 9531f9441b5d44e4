# Scenarios in which a candidate of the campaign first did worse than stock.

# Found for 1c646177e6e5462b.
# The throughput is 1,710 kbps, and 2,870 kbps with stock (-1,670 to -649, on 10 seeds).
- name: found-1.1-throughput-up-share
  seconds: 20
  rttMs: 20
  down: { mbps: 5, queueBdp: 2 }
  up: { mbps: 0.25, queueBytes: 6000 }
  flows:
    - { workload: bulk }

# Found for 03b7052479509df0.
# The latency of flow 1 (candidate) is 45.7 ms, and 20.5 ms with stock (+11 to +39.3, on 20 seeds).
# The p90 latency of flow 1 (candidate) is 205 ms, and 66.8 ms with stock (+46.8 to +230, on 20 seeds).
# The throughput of flow 1 (candidate) is 2,140 kbps, and 4,590 kbps with stock (-4,170 to -733, on 20 seeds).
- name: found-1.2-latency-requests
  seconds: 2
  rttMs: 3
  down: { mbps: 127, queueBdp: 0.208 }
  flows:
    - { workload: requests, responseBytes: 23500 }
    - { workload: bulk, controller: stock }
    - { workload: bulk, controller: stock }

# Found for 1c646177e6e5462b.
# The loss is 8.29%, and 3.84% with stock (+1.43 to +7.46, on 20 seeds).
- name: found-1.3-loss-fq-codel
  seconds: 10
  rttMs: 72
  down: { mbps: 10, queueBdp: 2.77, aqm: fq_codel, lumpMs: 15 }
  flows:
    - { workload: bulk }

# Found for 5ad4c1c05702a47a.
# It fails (stalled): a flow stalled in 10 of 10 runs, for up to 37.2 s. With the baseline, none waited over 1.2 s.
# The share of flow 2 (cubic) is 17.5%, and 44% with stock (-39.4 to -13.5, on 10 seeds).
- name: found-2.1-stalled-cubic-flows
  seconds: 50
  rttMs: 20
  down: { mbps: 0.25, queueBytes: 6000 }
  flows:
    - { workload: bulk }
    - { workload: bulk, controller: cubic }

# Found for e561fe773a633d2b.
# The latency is 96.4 ms, and 59.1 ms with stock (+36.6 to +37.9, on 10 seeds).
# The p90 latency is 98.2 ms, and 60.1 ms with stock (+37.3 to +38.9, on 10 seeds).
# The throughput is 537 kbps, and 664 kbps with stock (-137 to -118, on 10 seeds).
- name: found-2.2-latency-requests
  seconds: 10
  rttMs: 44
  down: { mbps: 10, queueBdp: 0.794 }
  flows:
    - { workload: requests, responseBytes: 12900, freshConnections: true }

# Found for 5ad4c1c05702a47a.
# The latency is 190 ms, and 78.5 ms with stock (+87.5 to +136, on 10 seeds).
# The p90 latency is 268 ms, and 106 ms with stock (+140 to +183, on 10 seeds).
# The throughput is 4,110 kbps, and 9,370 kbps with stock (-5,830 to -4,690, on 10 seeds).
- name: found-2.3-latency-requests
  seconds: 10
  rttMs: 10
  down: { mbps: 20, queueBdp: 2, randomLoss: 0.1 }
  flows:
    - { workload: requests, responseBytes: 100000 }

# Found for 49530f2ec933fe7a.
# The throughput is 5,190 kbps, and 7,170 kbps with stock (-2,650 to -1,330, on 10 seeds).
- name: finalist-1-throughput-rtt-step
  seconds: 5
  rttMs: 50
  rttSteps: [{ atS: 2.5, rttMs: 250 }]
  down: { mbps: 10, queueBdp: 5 }
  flows:
    - { workload: bulk }

# Found for 49530f2ec933fe7a.
# The share of flow 2 (cubic) is 18.6%, and 44% with stock (-36.9 to -13.9, on 10 seeds).
- name: finalist-1-share-cubic-flows
  seconds: 20
  rttMs: 1000
  down: { mbps: 10, queueBdp: 1 }
  flows:
    - { workload: bulk }
    - { workload: bulk, controller: cubic }
