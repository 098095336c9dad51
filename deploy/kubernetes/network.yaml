# Nothing reaches a pod but our own sidecars, the gateway, and the namespaces that are labelled as clients.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: energymesh
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: energymesh }
    # Some controllers run a gateway's pods in its own namespace, and copy its labels to them.
    matchExpressions: [{ key: gateway.networking.k8s.io/gateway-name, operator: DoesNotExist }]
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/part-of: energymesh }
      ports:
        - { port: 50002 } # Dapr's port between sidecars
    - from:
        - podSelector:
            matchLabels: { gateway.networking.k8s.io/gateway-name: dashboard }
      ports:
        - { port: http }
    - from:
        - namespaceSelector:
            matchLabels: { energymesh-client: "true" }
      ports:
        - { port: http }
        - { port: grpc }
        - { port: 50002 }
