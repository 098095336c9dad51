# Calls have no timeout, since a solve may take hours. The services retry them, knowing what is safe to repeat.
apiVersion: dapr.io/v1alpha1
kind: Resiliency
metadata:
  name: energymesh
spec:
  policies:
    timeouts:
      publish: 5s
    retries:
      publish: { policy: exponential, maxInterval: 2s, maxRetries: 3 }
      deliver: { policy: exponential, maxInterval: 5s, maxRetries: 10 }
    circuitBreakers:
      broker: { maxRequests: 1, timeout: 10s, trip: consecutiveFailures > 5 }
  targets:
    components:
      pubsub:
        outbound: { timeout: publish, retry: publish, circuitBreaker: broker }
        inbound: { retry: deliver }
