# Compiles and measures. Keep --jobs equal to the CPUs requested: a pod sees all the cores of its node.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: worker }
    spec:
      containers:
        - name: ccforge
          image: ccforge
          args: [worker, --stages, 'build,emulate', --jobs, '4', --metrics, '0.0.0.0:9464']
          envFrom:
            - secretRef: { name: ccforge-addresses }
          resources:
            requests: { cpu: '4', memory: 2Gi }
            limits: { memory: 4Gi }
