apiVersion: apps/v1
kind: Deployment
metadata:
  name: probability
spec:
  selector:
    matchLabels: { app: probability }
  template:
    metadata:
      labels: { app: probability }
      annotations: { dapr.io/app-id: energymesh-probability, dapr.io/config: probability }
    spec:
      containers:
        - name: service
          image: energymesh/probability:0.1.0
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "4", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: probability
spec:
  selector: { app: probability }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: probability
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: probability }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: probability
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: probability }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: ContainerResource
      containerResource: { name: cpu, container: service, target: { type: Utilization, averageUtilization: 80 } }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: probability
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-planning, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-runs, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
