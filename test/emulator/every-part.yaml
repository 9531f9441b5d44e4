# Between them, these scenarios use every part of a link and every workload.
- name: aqm-and-ecn
  seconds: 5
  rttMs: 30
  down: { mbps: 20, queueBdp: 8, aqm: fq_codel, ecn: true }
  up: { mbps: 2, queueBdp: 8, aqm: codel }
  flows:
    - { workload: bulk }
    - { workload: bulk, controller: cubic, startS: 1, rttMs: 80 }
    - { workload: requests }

- name: wi-fi
  seconds: 5
  rttMs: 10
  down:
    mbps: 40
    queueBdp: 4
    lumpMs: 4
    jitterMs: 3
    reorder: { share: 0.01, delayMs: 10 }
    burstLoss: { share: 0.01, meanPackets: 4 }
  up: { randomLoss: 0.02 }
  flows: [{ workload: bulk }]

- name: handover
  seconds: 8
  rttMs: 40
  rttSteps: [{ atS: 2, rttMs: 150 }, { atS: 6, rttMs: 25 }]
  down: { mbps: 20, queueBdp: 1, outages: [{ atS: 3, forS: 1 }] }
  flows:
    - { workload: requests, responseBytes: 1000000, everyS: 1 }
    - { workload: constant, mbps: 5 }

# It lasts for longer than a turn of MsQuic's timer wheel, while old connections close beside new ones.
- name: policed-fresh-connections
  seconds: 35
  rttMs: 60
  down: { mbps: 20, queueBdp: 0.5, randomLoss: 0.02, policer: { mbps: 4, burstBytes: 100000 } }
  flows: [{ workload: requests, responseBytes: 100000, freshConnections: true }]
