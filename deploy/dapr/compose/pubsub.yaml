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
    # One at a time. An app with one replica then gets events in order, but for those that are delivered again.
    - { name: concurrency, value: "1" }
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
