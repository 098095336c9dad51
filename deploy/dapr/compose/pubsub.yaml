apiVersion: dapr.io/v1alpha1
kind: Component
metadata:
  name: pubsub
spec:
  type: pubsub.redis
  version: v1
  metadata:
    - { name: redisHost, value: "redis:6379" }
    - { name: redisPassword, secretKeyRef: { name: REDIS_PASSWORD, key: REDIS_PASSWORD } }
    - { name: maxLenApprox, value: "100000" }
    # Control puts measurements in order itself. One that waits for an earlier one holds a place, so there are many.
    - { name: concurrency, value: "50" }
auth:
  secretStore: variables
---
apiVersion: dapr.io/v1alpha1
kind: Component
metadata:
  name: variables
spec:
  type: secretstores.local.env
  version: v1
  metadata: []
