# Nothing reaches a pod but our own sidecars, and the namespaces that are labelled as clients.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: energymesh
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/part-of: energymesh }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/part-of: energymesh }
      ports:
        - { port: 50002 } # Dapr's port between sidecars
    - from:
        - namespaceSelector:
            matchLabels: { energymesh-client: "true" }
      ports:
        - { port: http }
        - { port: grpc }
        - { port: 50002 }
