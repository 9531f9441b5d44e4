# The only pods with the models' keys. They run no model-written code.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: control
spec:
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: control }
  template:
    metadata:
      labels: { app.kubernetes.io/name: ccforge, app.kubernetes.io/component: control }
    spec:
      containers:
        - name: ccforge
          image: ccforge
          args: [worker, --stages, 'workflows,generate,select', --metrics, '0.0.0.0:9464']
          envFrom:
            - secretRef: { name: ccforge-addresses }
            - secretRef: { name: ccforge-keys, optional: true }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { memory: 2Gi }
