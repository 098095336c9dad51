# The Redis of `dapr init`. The variables of a multi-app file reach the apps, but not their sidecars.
apiVersion: dapr.io/v1alpha1
kind: Component
metadata:
  name: pubsub
spec:
  type: pubsub.redis
  version: v1
  metadata:
    - { name: redisHost, value: "localhost:6379" }
    - { name: maxLenApprox, value: "100000" }
    # Control puts measurements in order itself. One that waits for an earlier one holds a place, so there are many.
    - { name: concurrency, value: "50" }
