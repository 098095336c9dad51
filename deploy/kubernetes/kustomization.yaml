# Needs Dapr, the Gateway API, PostgreSQL, Redis and four secrets. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: energymesh

resources:
  - namespace.yaml
  - network.yaml
  - gateway.yaml
  - dapr/pubsub.yaml
  - dapr/resiliency.yaml
  - services/probability.yaml
  - services/forecasting.yaml
  - services/planning.yaml
  - services/trees.yaml
  - services/control.yaml
  - services/runs.yaml
  - services/dashboard.yaml

labels:
  - pairs: { app.kubernetes.io/part-of: energymesh }
    includeTemplates: true

patches:
  - path: patches/every-pod.yaml
    target: { kind: Deployment }
  - path: patches/database.yaml
    target: { kind: Deployment, name: forecasting|control|runs }
  - path: patches/ports.yaml
    target: { kind: Service }
