apiVersion: apps/v1
kind: Deployment
metadata:
  name: forecasting
spec:
  replicas: 2
  selector:
    matchLabels: { app: forecasting }
  template:
    metadata:
      labels: { app: forecasting }
      annotations: { dapr.io/app-id: energymesh-forecasting, dapr.io/config: forecasting }
    spec:
      containers:
        - name: service
          image: energymesh/forecasting:0.1.0
          resources:
            requests: { cpu: "500m", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: forecasting
spec:
  selector: { app: forecasting }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: forecasting
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: forecasting }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: forecasting
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-control, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-dashboard, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-planning, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-runs, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
