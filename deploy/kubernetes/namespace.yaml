apiVersion: v1
kind: Namespace
metadata:
  name: energymesh
  labels: { pod-security.kubernetes.io/enforce: baseline }
