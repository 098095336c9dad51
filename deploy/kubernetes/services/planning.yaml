apiVersion: apps/v1
kind: Deployment
metadata:
  name: planning
spec:
  selector:
    matchLabels: { app: planning }
  template:
    metadata:
      labels: { app: planning }
      annotations: { dapr.io/app-id: energymesh-planning, dapr.io/config: planning }
    spec:
      containers:
        - name: service
          image: energymesh/planning:0.1.0
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "4", memory: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: planning
spec:
  selector: { app: planning }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: planning
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: planning }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: planning
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: planning }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: ContainerResource
      containerResource: { name: cpu, container: service, target: { type: Utilization, averageUtilization: 80 } }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: planning
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-control, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
      - { appId: energymesh-runs, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
