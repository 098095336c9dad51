apiVersion: apps/v1
kind: Deployment
metadata:
  name: runs
spec:
  replicas: 2
  selector:
    matchLabels: { app: runs }
  template:
    metadata:
      labels: { app: runs }
      annotations: { dapr.io/app-id: energymesh-runs, dapr.io/config: runs }
    spec:
      containers:
        - name: service
          image: energymesh/runs:0.1.0
          resources:
            requests: { cpu: "250m", memory: 512Mi }
            limits: { cpu: "1", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: runs
spec:
  selector: { app: runs }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: runs
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: runs }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: runs
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-dashboard, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
