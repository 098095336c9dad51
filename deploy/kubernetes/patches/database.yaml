apiVersion: apps/v1
kind: Deployment
metadata:
  name: stored
spec:
  template:
    spec:
      containers:
        - name: service
          env:
            - name: ENERGYMESH_Database__ConnectionString
              valueFrom: { secretKeyRef: { name: energymesh, key: database } }
