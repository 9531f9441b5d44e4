# What every Deployment's pods have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '9464'
    spec:
      automountServiceAccountToken: false
      # A Service named temporal or ccforge would otherwise set TEMPORAL_* or CCFORGE_* variables.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 900
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        # The emulator adds a filter of its own, which the runtime's default profile allows.
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: ccforge
          ports:
            - { name: metrics, containerPort: 9464 }
          readinessProbe:
            httpGet: { path: /metrics, port: metrics }
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
