# The standard suite. Each description ends with the section of RFC 9743 that asks for the scenario.
#
# A run costs by its packets, so the fast links have short runs. Rates and RTTs differ from one scenario to the next,
# so that together they leave no wide gap. Queues are mostly of two BDP or more: on smaller ones stock has two modes,
# whose noise would hide the effect that the scenario is there to show. Most runs last about 20 s, and paths change at
# 12 s: without loss, stock reaches its steady state only after it has first probed the RTT, at 10 s.

# Steady paths, from slow to fast

- name: narrowband
  description: A link of 100 kbps, where one packet takes longer than the RTT (RFC 9743, 7.4)
  seconds: 60
  rttMs: 90
  down: { mbps: 0.1, queueBytes: 30000 }
  flows: &download [{ workload: bulk }]

- name: tiny-bdp
  description: A path that holds less than one packet (RFC 9743, 7.4)
  seconds: 30
  rttMs: 8
  down: { mbps: 0.6, queueBytes: 24000 }
  flows: *download

- name: dsl
  description: A slow wired line (RFC 9743, 6.3)
  seconds: 25
  rttMs: 55
  down: { mbps: 3, queueBdp: 4 }
  flows: *download

- name: fibre
  description: A fast line to a nearby server (RFC 9743, 6.3)
  seconds: 16
  rttMs: 12
  down: { mbps: 80, queueBdp: 4 }
  flows: *download

- name: local-network
  description: An RTT near the 1 ms of MsQuic's timers (RFC 9743, 7.11)
  seconds: 16
  rttMs: 4
  down: { mbps: 25, queueBytes: 100000 }
  flows: *download

- name: data-centre
  description: 1 Gbps at 2 ms (RFC 9743, 7.11)
  seconds: 1
  rttMs: 2
  down: { mbps: 1000, queueBdp: 16 }
  flows: *download

- name: gigabit
  description: 1 Gbps across a country, where 32-bit arithmetic overflows (RFC 9743, 6.3)
  seconds: 3
  rttMs: 30
  down: { mbps: 1000, queueBdp: 8 }
  flows: *download

- name: long-fat-pipe
  description: A window of thousands of packets (RFC 9743, 6.3)
  seconds: 14
  rttMs: 110
  down: { mbps: 160, queueBdp: 6 }
  flows: *download

- name: intercontinental
  description: A long wired path (RFC 9743, 7.5)
  seconds: 24
  rttMs: 220
  down: { mbps: 10, queueBdp: 3 }
  flows: *download

- name: geostationary
  description: A satellite link at 600 ms (RFC 9743, 7.5)
  seconds: 30
  rttMs: 600
  down: { mbps: 8, queueBdp: 3 }
  up: { mbps: 2 }
  flows: *download

# Queues

- name: shallow-queue
  description: Loss and throughput behind a quarter of a BDP (RFC 9743, 5.1.3)
  seconds: 12
  rttMs: 45
  down: { mbps: 12, queueBdp: 0.25 }
  flows: *download

- name: one-bdp-queue
  description: A drop-tail queue of the usual size (RFC 9743, 6.1)
  seconds: 20
  rttMs: 70
  down: { mbps: 8, queueBdp: 1 }
  flows: *download

- name: deep-queue
  description: A standing queue in a bloated buffer, and what it does to the same host's requests (RFC 9743, 5.1.2)
  seconds: 20
  rttMs: 35
  down: { mbps: 8, queueBdp: 30 }
  flows: [{ workload: bulk }, { workload: requests, startS: 2 }]

- name: codel
  description: A queue that drops early (RFC 9743, 7.1)
  seconds: 20
  rttMs: 28
  down: { mbps: 10, queueBdp: 16, aqm: codel }
  flows: *download

- name: fq-codel
  description: A queue for each flow, with requests beside a download (RFC 9743, 7.1)
  seconds: 18
  rttMs: 18
  down: { mbps: 10, queueBdp: 16, aqm: fq_codel }
  flows: [{ workload: bulk }, { workload: requests, responseBytes: 10000 }]

- name: ecn
  description: A queue that marks packets in the place of dropping them (RFC 9743, 7.1)
  seconds: 20
  rttMs: 40
  down: { mbps: 10, queueBdp: 8, aqm: codel, ecn: true }
  flows: *download

- name: policer
  description: A token bucket that lets a burst through, and then a quarter of the rate (RFC 9743, 5.1.3)
  seconds: 20
  rttMs: 50
  down: { mbps: 12, queueBdp: 2, policer: { mbps: 3, burstBytes: 300000 } }
  flows: *download

# Wireless and lopsided paths

- name: light-loss
  description: Random loss of 0.1% on a long path (RFC 9743, 6.4)
  seconds: 20
  rttMs: 140
  down: { mbps: 14, queueBdp: 3, randomLoss: 0.001 }
  flows: *download

- name: heavy-loss
  description: Random loss of 3% of the data and of the acknowledgements (RFC 9743, 6.4)
  seconds: 24
  rttMs: 60
  down: { mbps: 8, queueBdp: 3, randomLoss: 0.03 }
  up: { randomLoss: 0.03 }
  flows: *download

- name: burst-loss
  description: Loss of 1% in bursts of four packets (RFC 9743, 6.4)
  seconds: 20
  rttMs: 32
  down: { mbps: 10, queueBdp: 4, burstLoss: { share: 0.01, meanPackets: 4 } }
  flows: *download

- name: reordering
  description: One packet in a hundred is overtaken, and taken for lost (RFC 9743, 7.7)
  seconds: 20
  rttMs: 24
  down: { mbps: 12, queueBdp: 4, reorder: { share: 0.01, delayMs: 15 } }
  flows: *download

- name: lumps
  description: Data and acknowledgements that arrive in lumps, as on Wi-Fi (RFC 9743, 6.4)
  seconds: 18
  rttMs: 6
  down: { mbps: 16, queueBytes: 400000, lumpMs: 20 }
  up: { lumpMs: 8 }
  flows: *download

- name: jitter
  description: A delay that varies by more than the RTT (RFC 9743, 7.3)
  seconds: 20
  rttMs: 15
  down: { mbps: 8, queueBytes: 250000, jitterMs: 25 }
  up: { jitterMs: 10 }
  flows: *download

- name: cellular
  description: A rate that swings between 1 and 19 Mbps, behind a deep queue (RFC 9743, 6.4)
  seconds: 24
  rttMs: 65
  down: { trace: traces/cellular.csv, queueBdp: 8 }
  up: { mbps: 3 }
  flows: *download

- name: thin-uplink
  description: Acknowledgements that queue on a return path of a hundredth of the rate (RFC 9743, 6)
  seconds: 15
  rttMs: 40
  down: { mbps: 30, queueBdp: 1 }
  up: { mbps: 0.3, queueBytes: 15000 }
  flows: *download

# Paths that change

- name: rate-rises
  description: Finding ten times the rate (RFC 9743, 7.9)
  seconds: 20
  rttMs: 80
  down: { trace: traces/rate-rises.csv, queueBytes: 600000 }
  flows: *download

- name: rate-falls
  description: Backing off to a tenth of the rate (RFC 9743, 7.9)
  seconds: 24
  rttMs: 48
  down: { trace: traces/rate-falls.csv, queueBytes: 400000 }
  flows: *download

- name: rtt-rises
  description: A new route with five times the RTT, which makes the least RTT stale (RFC 9743, 7.9)
  seconds: 32
  rttMs: 30
  rttSteps: [{ atS: 12, rttMs: 150 }]
  down: { mbps: 5, queueBytes: 350000 }
  flows: *download

- name: rtt-falls
  description: A new route with an eighth of the RTT (RFC 9743, 7.3)
  seconds: 25
  rttMs: 170
  rttSteps: [{ atS: 12, rttMs: 21 }]
  down: { mbps: 5, queueBytes: 400000 }
  flows: *download

- name: outage
  description: Recovery after the link is dead for 1, 2 and 3 s (RFC 9743, 7.8)
  seconds: 24
  rttMs: 75
  down: { mbps: 8, queueBdp: 3, outages: &outages [{ atS: 3, forS: 2 }, { atS: 12, forS: 1 }, { atS: 16, forS: 3 }] }
  up: { outages: *outages }
  flows: *download

- name: lost-feedback
  description: Backing off, and coming back, when all acknowledgements are lost for 3 s, twice (RFC 9743, 5.1.1)
  seconds: 22
  rttMs: 42
  down: { mbps: 6, queueBdp: 6 }
  up: { queueBytes: 3000, outages: [{ atS: 3, forS: 3 }, { atS: 13, forS: 3 }] }
  flows: *download

- name: long-run
  description: Ten minutes, for what drifts, wraps around or expires (RFC 9743, 5.1.2)
  seconds: 600
  rttMs: 100
  down: { mbps: 1.2, queueBdp: 8 }
  flows: *download

# Traffic that is not one long download

- name: short-transfer
  description: The start alone, in both directions, as the request of 64 KB takes much of the time (RFC 9743, 5.1.5)
  seconds: 1
  rttMs: 320
  down: { mbps: 30, queueBdp: 2 }
  up: { mbps: 5 }
  flows: *download

- name: small-responses
  description: Responses of 4 KB, which never fill the window (RFC 9743, 5.1.5)
  seconds: 30
  rttMs: 26
  down: { mbps: 20, queueBdp: 2 }
  flows: [{ workload: requests }]

- name: lossy-responses
  description: Responses of 30 KB that lose packets, often their last (RFC 9743, 5.1.5)
  seconds: 40
  rttMs: 46
  down: { mbps: 20, queueBdp: 3, randomLoss: 0.01 }
  flows: [{ workload: requests, responseBytes: 30000 }]

- name: fresh-connections
  description: Responses of 100 KB, each on a new connection (RFC 9743, 5.1.5)
  seconds: 8
  rttMs: 85
  down: { mbps: 35, queueBdp: 2 }
  flows: [{ workload: requests, responseBytes: 100000, freshConnections: true }]

- name: video-segments
  description: 1 MB every 3 s, so that each starts after an idle time (RFC 9743, 5.1.5)
  seconds: 36
  rttMs: 50
  down: { mbps: 16, queueBdp: 3 }
  flows: [{ workload: requests, responseBytes: 1000000, everyS: 3 }]

- name: long-idle
  description: 400 KB every 35 s, so that estimates expire in between (RFC 9743, 5.1.5)
  seconds: 250
  rttMs: 125
  down: { mbps: 25, queueBdp: 3 }
  flows: [{ workload: requests, responseBytes: 400000, everyS: 35 }]

- name: live-frames
  description: Frames of 25 KB thirty times a second, well under the link's rate (RFC 9743, 5.2.2)
  seconds: 20
  rttMs: 10
  down: { mbps: 20, queueBytes: 200000 }
  flows: [{ workload: requests, responseBytes: 25000, everyS: 0.033 }]

# Sharing a link

- name: beside-cubic
  description: Sharing a queue of one BDP with Cubic (RFC 9743, 5.2.1)
  seconds: 15
  rttMs: 40
  down: { mbps: 8, queueBdp: 1 }
  flows: &besideCubic [{ workload: bulk }, { workload: bulk, controller: cubic }]

- name: beside-cubic-deep
  description: Sharing a queue of eight BDP, which Cubic fills (RFC 9743, 5.2.1)
  seconds: 20
  rttMs: 40
  down: { mbps: 10, queueBdp: 8 }
  flows: *besideCubic

- name: beside-cubic-bloated
  description: Sharing a queue of twenty BDP with Cubic, for long enough to measure the RTT anew (RFC 9743, 5.2.1)
  seconds: 40
  rttMs: 30
  down: { mbps: 5, queueBdp: 20 }
  flows: *besideCubic

- name: beside-stock
  description: Sharing with the controller that is already deployed (RFC 9743, 5.3.2)
  seconds: 20
  rttMs: 58
  down: { mbps: 6, queueBdp: 6 }
  flows: [{ workload: bulk }, { workload: bulk, controller: stock }]

- name: four-of-itself
  description: Fairness, loss and delay among four of its own flows (RFC 9743, 5.1.4)
  seconds: 20
  rttMs: 36
  down: { mbps: 9, queueBdp: 8 }
  flows: [{ workload: bulk }, { workload: bulk }, { workload: bulk }, { workload: bulk }]

- name: latecomer
  description: Making room for a second flow of its own (RFC 9743, 5.1.4)
  seconds: 25
  rttMs: 62
  down: { mbps: 5, queueBdp: 4 }
  flows: [{ workload: bulk }, { workload: bulk, startS: 5 }]

- name: unequal-rtts
  description: Two of its own flows, at 20 and 100 ms (RFC 9743, 5.1.4)
  seconds: 20
  rttMs: 100
  down: { mbps: 6, queueBdp: 6 }
  flows: [{ workload: bulk, rttMs: 20 }, { workload: bulk }]

- name: short-among-long
  description: Its responses of 50 KB in a queue that Cubic fills (RFC 9743, 5.2.3)
  seconds: 20
  rttMs: 38
  down: { mbps: 6, queueBdp: 4 }
  flows: [{ workload: requests, responseBytes: 50000, startS: 2 }, { workload: bulk, controller: cubic }]

- name: long-among-short
  description: What its download does to Cubic's responses of 50 KB (RFC 9743, 5.2.3)
  seconds: 20
  rttMs: 52
  down: { mbps: 6, queueBdp: 6 }
  flows: [{ workload: bulk }, { workload: requests, controller: cubic, responseBytes: 50000, startS: 2 }]

- name: beside-real-time
  description: Sharing with a stream that takes half of the link and does not back off (RFC 9743, 5.2.2)
  seconds: 24
  rttMs: 44
  down: { mbps: 6, queueBdp: 4 }
  flows: [{ workload: bulk }, { workload: constant, mbps: 3, startS: 3 }]
