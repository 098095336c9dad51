apiVersion: dapr.io/v1alpha1
kind: Component
metadata:
  name: pubsub
spec:
  type: pubsub.redis
  version: v1
  metadata:
    - { name: redisHost, secretKeyRef: { name: redis, key: host } }
    - { name: redisPassword, secretKeyRef: { name: redis, key: password } }
    - { name: maxLenApprox, value: "100000" }
    # Replicas compete for events, so these come in no fixed order, and Control puts measurements in order itself.
    # One that waits there for an earlier one holds a place, so there are many.
    - { name: concurrency, value: "50" }
# Add the apps that send measurements or listen for events.
scopes: [energymesh-runs, energymesh-control]
