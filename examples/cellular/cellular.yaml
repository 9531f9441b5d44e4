# Video and API calls to a phone. docs/cellular.md explains each choice.

- name: video
  seconds: 30
  rttMs: 50
  down: &cell { trace: drive.csv, queueBytes: 900000, jitterMs: 4 }
  up: &uplink { mbps: 3, queueBytes: 100000 }
  flows:
    - { name: video, workload: requests, responseBytes: 1000000, everyS: 2, receiveWindowBytes: 8388608 }
    - { name: api, workload: requests, responseBytes: 20000, everyS: 0.25 }

- name: cold-calls
  seconds: 30
  rttMs: 50
  down: *cell
  up: *uplink
  flows:
    - { workload: requests, responseBytes: 100000, everyS: 0.5, freshConnections: true, receiveWindowBytes: 8388608 }

- name: handover
  seconds: 30
  rttMs: 50
  rttSteps: [{ atS: 10, rttMs: 90 }]
  down: { <<: *cell, outages: [{ atS: 10, forS: 0.5 }] }
  up: { <<: *uplink, outages: [{ atS: 10, forS: 0.5 }] }
  flows:
    - { name: video, workload: requests, responseBytes: 1000000, everyS: 2, receiveWindowBytes: 8388608 }
    - { name: download, workload: bulk, controller: cubic, startS: 5, receiveWindowBytes: 8388608 }
