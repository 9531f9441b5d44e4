# Stands in for the standard suite, which would take each finalist of a test half a minute.
- { name: plain, seconds: 2, rttMs: 40, down: { mbps: 1, queueBdp: 4 }, flows: [{ workload: bulk }] }
