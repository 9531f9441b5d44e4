# Six of the ten scenarios that `challenge first.patch --minutes 2.5 --seed 11` found.
# The other four had policers of at most 0.1 Mbps, a rate of 500 Mbps or a run of 2 s, and were left out as rare or costly.

# It fails (stalled): a flow stalled in 9 of 10 runs, for up to 2.3 s. With the baseline, none waited over 0.2 s.
# The longest stall is 2,180 ms, and 240 ms with stock (+1,730 to +2,140, on 10 seeds).
# The throughput is 57.8 kbps, and 117 kbps with stock (-63.1 to -56, on 10 seeds).
# The loss is 5.98%, and 0% with stock (+5.21 to +6.75, on 10 seeds).
# The fairness is 0%, and 50% with stock (-50 to -50, on 10 seeds).
# The share of flow 2 (candidate) is 0%, and 100% with stock (-100 to -100, on 10 seeds).
- name: stalled-own-flows
  seconds: 5
  rttMs: 100
  down: { mbps: 0.15, queueBdp: 15 }
  flows:
    - { workload: bulk, startS: 1.7 }
    - { workload: bulk }

# The throughput is 1,180 kbps, and 5,020 kbps with stock (-5,270 to -2,430, on 10 seeds).
- name: throughput-random-loss
  seconds: 10
  rttMs: 50
  down: { mbps: 10, queueBdp: 1, randomLoss: 0.05 }
  up: { mbps: 0.5, queueBytes: 6000 }
  flows:
    - { workload: bulk }

# The throughput is 1,010 kbps, and 3,310 kbps with stock (-3,320 to -1,270, on 10 seeds).
- name: throughput-lump
  seconds: 10
  rttMs: 20
  down: { mbps: 10, queueBdp: 2, lumpMs: 100 }
  flows:
    - { workload: bulk }

# The latency of flow 1 (candidate) is 1,420 ms, and 701 ms with stock (+306 to +1,140, on 20 seeds).
# The p90 latency of flow 1 (candidate) is 2,150 ms, and 1,180 ms with stock (+428 to +1,520, on 20 seeds).
# The throughput of flow 1 (candidate) is 278 kbps, and 495 kbps with stock (-348 to -84.9, on 20 seeds).
- name: latency-requests-b
  seconds: 20
  rttMs: 20
  down: { mbps: 1, queueBdp: 5 }
  flows:
    - { workload: requests, responseBytes: 50000 }
    - { workload: bulk, controller: cubic }

# The share of flow 1 (candidate) is 5.27%, and 40.8% with stock (-47.3 to -23.7, on 20 seeds).
- name: share-cubic-flows
  seconds: 5
  rttMs: 50
  down: { mbps: 50, queueBdp: 2 }
  flows:
    - { workload: bulk, startS: 0.4 }
    - { workload: bulk, controller: cubic }

# The fairness is 59.4%, and 98.8% with stock (-61.4 to -17.5, on 20 seeds).
- name: fairness-requests
  seconds: 5
  rttMs: 50
  down: { mbps: 1, queueBdp: 31 }
  flows:
    - { workload: requests, responseBytes: 100000 }
    - { workload: bulk }
    - { workload: bulk }
    - { workload: bulk }
