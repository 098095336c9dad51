apiVersion: apps/v1
kind: Deployment
metadata:
  name: trees
spec:
  selector:
    matchLabels: { app: trees }
  template:
    metadata:
      labels: { app: trees }
      annotations: { dapr.io/app-id: energymesh-trees, dapr.io/config: trees }
    spec:
      containers:
        - name: service
          image: energymesh/trees:0.1.0
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { cpu: "4", memory: 4Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: trees
spec:
  selector: { app: trees }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: trees
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: trees }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: trees
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: trees }
  minReplicas: 2
  maxReplicas: 8
  metrics:
    - type: ContainerResource
      containerResource: { name: cpu, container: service, target: { type: Utilization, averageUtilization: 80 } }
---
apiVersion: dapr.io/v1alpha1
kind: Configuration
metadata:
  name: trees
spec:
  accessControl:
    defaultAction: deny
    trustDomain: energymesh
    policies:
      - { appId: energymesh-runs, namespace: energymesh, trustDomain: energymesh, defaultAction: allow }
