# Scenarios in which second does worse than stock, the worst first.
# Written by ccforge challenge with --seed 20261225.

# It fails (stalled): a flow stalled in 9 of 10 runs, for up to 82.2 s. With the baseline, none waited over 4.1 s.
- name: stalled-cubic-flows
  seconds: 100
  rttMs: 200
  down: { mbps: 0.15, queueBytes: 6000 }
  flows:
    - { workload: bulk }
    - { workload: bulk, controller: cubic, startS: 10 }
    - { workload: constant, mbps: 0.105 }

# It fails (stalled): a flow stalled in 11 of 20 runs, for up to 5.0 s. With the baseline, none waited over 1.1 s.
# The longest stall is 2,390 ms, and 416 ms with stock (+497 to +3,450, on 20 seeds).
- name: stalled-policer-share
  seconds: 10
  rttMs: 10
  down: { mbps: 1, queueBytes: 6000, policer: { mbps: 0.1, burstBytes: 100000 } }
  flows:
    - { workload: bulk }

# The latency of flow 2 (candidate) is 5,330 ms, and 2,460 ms with stock (+371 to +5,370, on 40 seeds).
# The p95 queue is 923 ms, and 114 ms with stock (+228 to +1,390, on 40 seeds).
# A simpler scenario may show the same.
- name: latency-side-requests
  seconds: 7
  rttMs: 50
  down: { mbps: 0.47, queueBytes: 6000, randomLoss: 0.012, outages: [{ atS: 1.1, forS: 2.3 }] }
  flows:
    - { workload: bulk }
    - { workload: requests, responseBytes: 50000 }

# The latency of flow 1 (candidate) is 10,000 ms, and 3,090 ms with stock (+4,310 to +9,510, on 20 seeds).
# The p90 latency of flow 1 (candidate) is 10,000 ms, and 3,950 ms with stock (+2,920 to +9,170, on 20 seeds).
- name: latency-requests
  seconds: 10
  rttMs: 30
  down: { mbps: 5, queueBdp: 0.5 }
  flows:
    - { workload: requests, responseBytes: 500000 }
    - { workload: bulk, controller: stock }

# The throughput is 716 kbps, and 2,760 kbps with stock (-3,340 to -750, on 10 seeds).
- name: throughput-rtt-swing
  seconds: 10
  rttTrace: still-fails-traces/rtt_ms-250-and-1000-every-1.5-s.csv
  down: { mbps: 10, queueBytes: 313000 }
  flows:
    - { workload: bulk }

# The throughput is 93,100 kbps, and 334,000 kbps with stock (-357,000 to -124,000, on 10 seeds).
- name: throughput-burst-loss
  seconds: 5
  rttMs: 10
  down: { mbps: 500, queueBdp: 1, burstLoss: { share: 0.02, meanPackets: 5 } }
  flows:
    - { workload: bulk }

# The p95 queue is 236 ms, and 49.3 ms with stock (+45.7 to +327, on 40 seeds).
- name: queue-delay-own-flows
  seconds: 10
  rttMs: 50
  down: { mbps: 200, queueBdp: 9 }
  up: { lumpMs: 100 }
  flows:
    - { workload: bulk }
    - { workload: bulk }
    - { workload: bulk }

# The loss is 9.18%, and 0.0903% with stock (+8.76 to +9.42, on 10 seeds).
- name: loss-requests
  seconds: 10
  rttMs: 2
  down: { mbps: 10, queueBdp: 10 }
  flows:
    - { workload: requests, responseBytes: 100000 }

# The share of flow 1 (candidate) is 3.45%, and 16.4% with stock (-17.8 to -8.23, on 20 seeds).
- name: share-own-flows
  seconds: 7
  rttMs: 300
  down: { mbps: 4, queueBdp: 1 }
  flows:
    - { workload: bulk, startS: 1.3 }
    - { workload: bulk }

# The fairness is 68.1%, and 98.4% with stock (-49.2 to -11.3, on 20 seeds).
- name: fairness-own-flows
  seconds: 10
  rttMs: 50
  down: { mbps: 10, queueBdp: 1 }
  flows:
    - { workload: bulk }
    - { workload: bulk }
    - { workload: bulk }
    - { workload: bulk }
    - { workload: bulk }
