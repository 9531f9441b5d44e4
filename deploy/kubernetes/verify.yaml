# Measures in real time. Whole CPUs with limits equal to requests get cores of their own from the static CPU manager.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: verify
spec:
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: verify }
  template:
    metadata:
      labels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: verify }
    spec:
      containers:
        - name: ccforge
          image: ccforge
          args: [worker, --stages, verify, --metrics, '0.0.0.0:9464']
          envFrom:
            - secretRef: { name: ccforge-addresses }
          resources:
            requests: { cpu: '4', memory: 4Gi }
            limits: { cpu: '4', memory: 4Gi }
