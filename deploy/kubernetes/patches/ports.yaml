apiVersion: v1
kind: Service
metadata:
  name: every
spec:
  ports:
    - { name: http, port: 5080, targetPort: http }
    - { name: grpc, port: 5081, targetPort: grpc, appProtocol: kubernetes.io/h2c }
