apiVersion: v1
kind: Namespace
metadata:
  name: ccforge
  labels:
    pod-security.kubernetes.io/enforce: restricted
---
# Workers only dial out. Nothing may reach them but Prometheus, from a namespace that you label.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: metrics-only
spec:
  podSelector: {}
  policyTypes: [Ingress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { ccforge-metrics: allowed }
      ports:
        - port: metrics
