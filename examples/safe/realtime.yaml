# A few scenarios for each aim, small enough to run in real time.
- { name: shallow, seconds: 20, rttMs: 100, down: { mbps: 12, queueBdp: 0.5 }, flows: [{ workload: bulk }] }
- { name: deep-4, seconds: 20, rttMs: 45, down: { mbps: 15, queueBdp: 4 }, flows: [{ workload: bulk }] }
- { name: deep-16, seconds: 20, rttMs: 45, down: { mbps: 15, queueBdp: 16 }, flows: [{ workload: bulk }] }
- name: beside-cubic-0.5
  seconds: 20
  rttMs: 45
  down: { mbps: 15, queueBdp: 0.5 }
  flows: [{ workload: bulk }, { workload: bulk, controller: cubic }]
- name: beside-cubic-2
  seconds: 20
  rttMs: 45
  down: { mbps: 15, queueBdp: 2 }
  flows: [{ workload: bulk }, { workload: bulk, controller: cubic }]
- name: beside-cubic-8
  seconds: 20
  rttMs: 45
  down: { mbps: 15, queueBdp: 8 }
  flows: [{ workload: bulk }, { workload: bulk, controller: cubic }]
- name: video
  seconds: 20
  rttMs: 50
  down: { mbps: 20, queueBdp: 4 }
  flows: [{ workload: requests, responseBytes: 500000, everyS: 1, startS: 3 }, { workload: bulk }]
- name: api
  seconds: 20
  rttMs: 50
  down: { mbps: 15, queueBdp: 4 }
  flows: [{ workload: requests, responseBytes: 10000, startS: 3 }, { workload: bulk }]
