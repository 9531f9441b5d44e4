# Workers for a Temporal server and a PostgreSQL database that you already run. See docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: ccforge
resources:
  - namespace.yaml
  - control.yaml
  - worker.yaml
  - verify.yaml
images:
  # Add `newName` for your registry and `digest`, so that every worker has the same compiler and MsQuic.
  - name: ccforge
    newTag: 0.1.0
patches:
  - path: shared-pod.yaml
    target: { kind: Deployment }
