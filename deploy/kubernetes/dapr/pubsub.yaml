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
    # One at a time, so that measurements reach Control in the order in which they were published.
    - { name: concurrency, value: "1" }
# Add the apps that send measurements or listen for events.
scopes: [energymesh-runs, energymesh-control]
