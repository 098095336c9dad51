apiVersion: apps/v1
kind: Deployment
metadata:
  name: dashboard
spec:
  replicas: 2
  selector:
    matchLabels: { app: dashboard }
  template:
    metadata:
      labels: { app: dashboard }
      annotations: { dapr.io/app-id: energymesh-dashboard, dapr.io/config: dashboard }
    spec:
      containers:
        - name: service
          image: energymesh/dashboard:0.1.0
          resources:
            requests: { cpu: "250m", memory: 512Mi }
            limits: { cpu: "2", memory: 2Gi }
          env:
            - { name: ENERGYMESH_Access__BehindProxy, value: "true" }
            - name: ENERGYMESH_Access__CookieSecret
              valueFrom: { secretKeyRef: { name: energymesh, key: cookie-secret } }
---
apiVersion: v1
kind: Service
metadata:
  name: dashboard
spec:
  selector: { app: dashboard }
  sessionAffinity: ClientIP
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: dashboard
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: dashboard }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: dashboard
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
