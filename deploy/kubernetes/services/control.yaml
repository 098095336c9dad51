apiVersion: apps/v1
kind: Deployment
metadata:
  name: control
spec:
  replicas: 2
  selector:
    matchLabels: { app: control }
  template:
    metadata:
      labels: { app: control }
      annotations: { dapr.io/app-id: energymesh-control, dapr.io/config: control }
    spec:
      containers:
        - name: service
          image: energymesh/control:0.1.0
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: control
spec:
  selector: { app: control }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: control
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: control }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: control
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-dashboard, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-runs, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
